import * as z from "zod";
import { batch } from "#inventory/books";
import { loadNetwork } from "#inventory/network";
import type { Network } from "#inventory/network/rules";
import { changeLots, type LotChange, type LotPatch, lotAddress, lotFields } from "#inventory/stockkeeping";
import type { Shop } from "#platform/shop";
import { found, identifier, instant, invalid, ONE, type Path, sku, validate } from "#platform/values";
import { facilityNames, namedFacility } from "../facilities/facility.ts";
import { shelfCodeAt } from "../rules/shelf-ref.ts";
import { splitTraits, traitConfig } from "../rules/traits.ts";
import { reference } from "../wire/endpoint.ts";
import { LABELS, type Stock, stocksOf, TENANT_STOCK_ID } from "./view.ts";

export const wholeUnits = z
  .int32()
  .nonnegative()
  .transform((units) => units * ONE);

const expiry = z.union([instant, z.iso.date().transform((day) => Date.parse(day))], "Must be an ISO 8601 date or time");

const fields = z.object({
  value: wholeUnits,
  locationRef: reference.nullish(),
  properties: z.looseObject({ batch: batch.optional(), expiry: expiry.optional() }).nullish(),
  receiptDate: instant.optional(),
  availableUntil: instant.nullish(),
  tenantStockId: identifier(128).nullish(),
  traitConfig: traitConfig.nullish(),
  conditions: z.array(z.literal("DEFECTIVE")).max(1).nullish(),
  customAttributes: lotFields.shape.metadata,
});

export const creation = fields.extend({
  tenantArticleId: sku,
  facility: facilityNames.optional(),
  ...facilityNames.shape,
});
export const update = fields.extend({ version: z.int().optional() });
export const identifiedUpdate = update.extend({ id: reference });

export type Entry = z.output<typeof creation> | z.output<typeof identifiedUpdate>;

/** A field that is left out stays as it is. One that is null or empty is taken away. */
function patchOf(entry: Entry, location: string, path: Path): LotPatch {
  const { locationRef, properties, traitConfig, conditions } = entry;
  const storageLocation = locationRef && shelfCodeAt(location, locationRef);
  if (locationRef && !storageLocation) {
    throw invalid([...path, "locationRef"], `There is no storage location "${locationRef}" at ${location}`);
  }
  const { batch = null, expiry: expiresAt = null, ...rest } = properties ?? {};
  const others =
    Object.keys(rest).length > 0 ? validate(lotFields.shape.properties, rest, [...path, "properties"]) : null;
  const { rules = null, labels = null } = splitTraits(traitConfig);
  return {
    quantity: entry.value,
    storageLocation,
    receivedAt: entry.receiptDate,
    availableUntil: entry.availableUntil,
    metadata: entry.customAttributes,
    ...(properties !== undefined && { batch, expiresAt, properties: others }),
    ...(traitConfig !== undefined && { traits: rules }),
    ...(conditions !== undefined && { defective: conditions?.length ? true : null }),
    extensions: { [TENANT_STOCK_ID]: entry.tenantStockId, ...(traitConfig !== undefined && { [LABELS]: labels }) },
  };
}

function changeOf(entry: Entry, network: Network, path: Path): LotChange {
  if ("id" in entry) {
    const { location } = found(lotAddress(entry.id), `stock "${entry.id}"`);
    return { action: "update", lotId: entry.id, version: entry.version, fields: patchOf(entry, location, path) };
  }
  const location = namedFacility(network, entry.facility ?? entry, entry.facility ? [...path, "facility"] : path).code;
  return { action: "create", sku: entry.tenantArticleId, location, fields: patchOf(entry, location, path) };
}

/** Stores all the entries or none. `pathOf` says where each is in the request. */
export async function saveStocks(
  shop: Shop,
  entries: readonly Entry[],
  pathOf: (at: number) => Path,
): Promise<{ stock: Stock; status: string }[]> {
  const network = await loadNetwork(shop);
  const changes = entries.map((entry, at) => changeOf(entry, network, pathOf(at)));
  const { result } = await changeLots(shop, { changes }, pathOf);
  const stocks = await stocksOf(
    shop,
    network,
    result.map(({ lot }) => lot),
  );
  return result.map(({ outcome }, at) => ({ stock: stocks[at] as Stock, status: outcome.toUpperCase() }));
}
