import { randomUUID } from "node:crypto";
import {
  changeNetwork,
  DEFAULT_LOCATION,
  type Edit,
  editVendorStock,
  type Network,
  retirementOf,
  vendorStock,
} from "#inventory";
import type { Shop } from "#shop";
import { Problem } from "#values";
import { VENDOR } from "../rules/meta.ts";
import { nextVersion } from "../versioned-entries.ts";
import { asDeleted, type Facility, facilityOf, locationOf, requestedFacility, withTenantId } from "./facility.ts";
import { view } from "./views.ts";

function refuseTwin(network: Network, code: string, { tenantFacilityId }: Facility): void {
  const twin = tenantFacilityId === undefined ? undefined : withTenantId(network, tenantFacilityId);
  if (twin && twin.code !== code) {
    throw new Problem("in_use", `The facility ${twin.code} has the tenantFacilityId "${tenantFacilityId}".`);
  }
}

export function createFacility(shop: Shop, facility: Facility): Promise<object> {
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

export function changeFacility(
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

export function deleteFacility(shop: Shop, ref: string): Promise<void> {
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
