import { randomUUID } from "node:crypto";
import * as z from "zod";
import type { Route } from "#http";
import {
  changeNetwork,
  DEFAULT_LOCATION,
  type Edit,
  editVendorStock,
  type Location,
  loadNetwork,
  loadRevised,
  type Network,
  type Revised,
  retirementOf,
  vendorStock,
} from "#inventory";
import type { Shop } from "#shop";
import { Problem } from "#values";
import { VENDOR } from "../rules/meta.ts";
import { entryMeta, loadEntry, nextVersion } from "../versioned-entries.ts";
import { endpoint, reference } from "../wire/endpoint.ts";
import { pageAfter, paging, repeated } from "../wire/lists.ts";
import {
  asDeleted,
  type Facility,
  facilitiesIn,
  facilityBody,
  facilityOf,
  facilityStatus,
  locationOf,
  requestedFacility,
  withTenantId,
} from "./facility.ts";

function view(entry: Revised<Location>): object {
  return { ...entryMeta(entry), ...facilityOf(entry.value) };
}

function strippedView(entry: Revised<Location>): object {
  const { name, status, type, tenantFacilityId, address } = facilityOf(entry.value);
  return { ...entryMeta(entry), name, status, type, tenantFacilityId, ...address };
}

function refuseTwin(network: Network, code: string, { tenantFacilityId }: Facility): void {
  const twin = tenantFacilityId === undefined ? undefined : withTenantId(network, tenantFacilityId);
  if (twin && twin.code !== code) {
    throw new Problem("in_use", `The facility ${twin.code} has the tenantFacilityId "${tenantFacilityId}".`);
  }
}

function createFacility(shop: Shop, facility: Facility): Promise<object> {
  const code = randomUUID();
  return changeNetwork(shop, async (network) => {
    refuseTwin(network, code, facility);
    const entry = await nextVersion(shop, { kind: "location", value: locationOf(code, facility) });
    const { edits } = editVendorStock(network, VENDOR, (stock) => ({
      ...stock,
      locations: [...stock.locations, code],
    }));
    return { edits: [{ kind: "location", name: code, value: entry.value }, ...edits], result: view(entry) };
  });
}

function changeFacility(
  shop: Shop,
  { ref, version }: { ref: string; version: number },
  change: (before: Facility) => Facility,
): Promise<object> {
  return changeNetwork(shop, async (network) => {
    const before = requestedFacility(network, ref);
    const { code } = before;
    const facility = change(facilityOf(before));
    refuseTwin(network, code, facility);
    const entry = await nextVersion(shop, { kind: "location", value: locationOf(code, facility, before), version });
    return { edits: [{ kind: "location", name: code, value: entry.value }], result: view(entry) };
  });
}

function deleteFacility(shop: Shop, ref: string): Promise<void> {
  return changeNetwork(shop, async (network) => {
    const location = requestedFacility(network, ref);
    const { code } = location;
    const own = vendorStock(network, VENDOR);
    const other = network.stocksServedBy(code).find((stock) => stock !== own?.id);
    if (code === DEFAULT_LOCATION) throw new Problem("in_use", "The default location cannot be deleted.");
    if (other !== undefined) throw new Problem("in_use", `Stock ${other} of the native API still lists ${code}.`);
    const edits: Edit[] = await retirementOf(shop, network, asDeleted(location));
    if (own) {
      edits.push({
        kind: "stock",
        name: own.id,
        value: { ...own, locations: own.locations.filter((one) => one !== code) },
      });
    }
    return { edits, result: undefined };
  });
}

const modification = facilityBody.partial().extend({ action: z.literal("ModifyFacility") });

export const facilityRoutes: Route[] = [
  endpoint("POST /facilities", {
    scope: "setup:write",
    status: 201,
    body: facilityBody,
    handle: (shop, { body }) => createFacility(shop, body),
  }),
  endpoint("GET /facilities", {
    scope: "setup:read",
    query: z.object({ ...paging, tenantFacilityId: reference.optional(), status: repeated(facilityStatus) }),
    async handle(shop, { query }) {
      const all = facilitiesIn(await loadNetwork(shop)).filter((location) => {
        const { tenantFacilityId, status } = facilityOf(location);
        const hasStatus = query.status?.some((wanted) => wanted === status) ?? true;
        return hasStatus && (query.tenantFacilityId ?? tenantFacilityId) === tenantFacilityId;
      });
      const codes = pageAfter(
        all.map(({ code }) => code),
        String,
        query,
      );
      return { facilities: (await loadRevised(shop, "location", codes)).map(strippedView), total: all.length };
    },
  }),
  endpoint("GET /facilities/{ref}", {
    scope: "setup:read",
    async handle(shop, { params }) {
      const { code } = requestedFacility(await loadNetwork(shop), params.ref);
      return view(await loadEntry(shop, "location", code));
    },
  }),
  endpoint("PUT /facilities/{ref}", {
    scope: "setup:write",
    body: facilityBody.extend({ version: z.int() }),
    handle: (shop, { params, body: { version, ...facility } }) =>
      changeFacility(shop, { ...params, version }, ({ status }) => ({ status, ...facility })),
  }),
  endpoint("PATCH /facilities/{ref}", {
    scope: "setup:write",
    body: z.object({ version: z.int(), actions: z.array(modification).min(1).max(25) }),
    handle: (shop, { params, body: { version, actions } }) =>
      changeFacility(shop, { ...params, version }, (before) =>
        Object.assign(before, ...actions.map(({ action, ...fields }) => fields)),
      ),
  }),
  endpoint("DELETE /facilities/{ref}", {
    scope: "setup:write",
    handle: (shop, { params }) => deleteFacility(shop, params.ref),
  }),
];
