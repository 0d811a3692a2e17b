import { randomBytes } from "node:crypto";
import * as z from "zod";
import type { Route } from "#http";
import {
  changeStorageLocation,
  DEFAULT_TRAITS,
  deleteStorageLocation,
  getStorageLocation,
  listStorageLocations,
  loadNetwork,
  type ShelfAddress,
  type ShelfSettings,
  type StorageLocation,
} from "#inventory";
import type { Shop } from "#shop";
import { displayName, found, identifier, metadata, text } from "#values";
import { expectVersion, metaOf, notesOn, noting } from "../rules/meta.ts";
import { shelfCodeAt, shelfRef } from "../rules/shelf-ref.ts";
import { configOf, enabledIn, type Switches, splitTraits, traitConfig } from "../rules/traits.ts";
import { endpoint, reference } from "../wire/endpoint.ts";
import { everyPage, pageAfter, paging } from "../wire/lists.ts";
import { requestedFacility } from "./facility.ts";

const body = z.object({
  name: displayName.max(15),
  type: z.enum(["SINGLE_STORAGE", "BULK_STORAGE"]),
  scannableCodes: z.array(identifier(128)).max(5),
  runningSequences: z.array(metadata).max(10),
  tenantLocationId: identifier(128).optional(),
  zoneRef: identifier(128).optional(),
  information: text(1000).optional(),
  customAttributes: metadata.optional(),
  traitConfig: traitConfig.optional(),
});

type Fields = z.output<typeof body>;

interface Notes {
  details: Omit<Fields, "name" | "traitConfig">;
  labels: Switches;
}

export function labelsOf(shelf: StorageLocation | undefined): Switches | undefined {
  return notesOn<Notes>(shelf).labels;
}

function fieldsOf(shelf: StorageLocation): Fields {
  const { details = { type: "SINGLE_STORAGE", scannableCodes: [], runningSequences: [] } } = notesOn<Notes>(shelf);
  return { ...details, name: shelf.name, traitConfig: configOf({ ...shelf.traits, ...labelsOf(shelf) }) };
}

function settingsOf({ name, traitConfig, ...details }: Fields, before?: StorageLocation): ShelfSettings {
  const { rules, labels } = splitTraits(traitConfig);
  return { name, traits: rules, ...noting<Notes>(before, { details, labels }) };
}

function view(shelf: StorageLocation): object {
  return {
    ...metaOf(shelfRef(shelf), shelf),
    facilityRef: shelf.location,
    ...fieldsOf(shelf),
    traits: enabledIn({ ...DEFAULT_TRAITS, ...shelf.traits, ...labelsOf(shelf) }),
  };
}

interface Params {
  facility: string;
  id: string;
}

async function locationFor(shop: Shop, { facility }: Pick<Params, "facility">): Promise<string> {
  return requestedFacility(await loadNetwork(shop), facility).code;
}

async function addressOf(shop: Shop, params: Params): Promise<ShelfAddress> {
  const location = await locationFor(shop, params);
  return { location, code: found(shelfCodeAt(location, params.id), `storage location "${params.id}" at ${location}`) };
}

async function change(
  shop: Shop,
  params: Params & { version: number },
  edit: (before: Fields) => Fields,
): Promise<object> {
  const { result } = await changeStorageLocation(shop, await addressOf(shop, params), (stored) => {
    const before = found(stored, `storage location "${params.id}"`);
    expectVersion({ version: before.revision }, params.version);
    return settingsOf(edit(fieldsOf(before)), before);
  });
  return view(result);
}

const modification = body.partial().extend({ action: z.literal("ModifyStorageLocation") });

export const storageLocationRoutes: Route[] = [
  endpoint("POST /facilities/{facility}/storagelocations", {
    scope: "setup:write",
    status: 201,
    body,
    async handle(shop, { params, body }) {
      const address = { location: await locationFor(shop, params), code: randomBytes(8).toString("hex") };
      return view((await changeStorageLocation(shop, address, () => settingsOf(body))).result);
    },
  }),
  endpoint("GET /facilities/{facility}/storagelocations", {
    scope: "setup:read",
    // A bare array cannot say that there is more, so it is whole unless a size is asked for.
    query: z.object({ ...paging, size: paging.size.unwrap().optional(), scannableCode: reference.optional() }),
    async handle(shop, { params, query: { scannableCode, ...query } }) {
      const location = await locationFor(shop, params);
      const all = await everyPage((page) => listStorageLocations(shop, location, page));
      const shelves = all.filter((shelf) => !scannableCode || fieldsOf(shelf).scannableCodes.includes(scannableCode));
      return pageAfter(shelves, shelfRef, query).map(view);
    },
  }),
  endpoint("GET /facilities/{facility}/storagelocations/{id}", {
    scope: "setup:read",
    handle: async (shop, { params }) => view(await getStorageLocation(shop, await addressOf(shop, params))),
  }),
  endpoint("PUT /facilities/{facility}/storagelocations/{id}", {
    scope: "setup:write",
    body: body.extend({ version: z.int() }),
    handle: (shop, { params, body: { version, ...fields } }) => change(shop, { ...params, version }, () => fields),
  }),
  endpoint("PATCH /facilities/{facility}/storagelocations/{id}", {
    scope: "setup:write",
    body: z.object({ version: z.int(), actions: z.array(modification).min(1).max(25) }),
    handle: (shop, { params, body }) =>
      change(shop, { ...params, version: body.version }, (before) =>
        body.actions.reduce<Fields>((fields, { action, ...changed }) => Object.assign(fields, changed), before),
      ),
  }),
  endpoint("DELETE /facilities/{facility}/storagelocations/{id}", {
    scope: "setup:write",
    handle: async (shop, { params }) => deleteStorageLocation(shop, await addressOf(shop, params)),
  }),
];
