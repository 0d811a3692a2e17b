import { changeNetwork, loadNetwork } from "#inventory/network";
import { GLOBAL, type Location, type PickupPoint, requested } from "#inventory/network/rules";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { type EtagCheck, Problem } from "#platform/values";

/** What a buyer would need to find the location, and it does not have. */
export function missingForPickup(location: Location): string[] {
  return (["city", "street"] as const).filter((field) => !location[field]?.trim());
}

export function putPickupPoint(shop: Shop, point: PickupPoint, checkEtag?: EtagCheck): Promise<Outcome<PickupPoint>> {
  return changeNetwork(shop, (network) => {
    const location = requested(network, "location", point.location);
    const lacked = point.enabled ? missingForPickup(location) : [];
    if (lacked.length > 0) throw new Problem("wrong_state", `Give ${location.code} a ${lacked.join(" and a ")} first.`);
    const value = { ...point, location: location.code };
    const before = network.get("pickupPoint", location.code);
    checkEtag?.(before, value);
    const repeated = before !== undefined;
    return { edits: [{ kind: "pickupPoint", name: location.code, value }], result: { result: value, repeated } };
  });
}

export function deletePickupPoint(shop: Shop, location: string): Promise<void> {
  return changeNetwork(shop, (network) => ({
    edits: [{ kind: "pickupPoint", name: requested(network, "location", location).code }],
    result: undefined,
  }));
}

/** Whether a storefront may search without a token. */
export async function isPickupSearchOpen(shop: Shop): Promise<boolean> {
  return (await loadNetwork(shop)).get("pickupSearch", GLOBAL)?.open ?? false;
}

export function setPickupSearch(shop: Shop, value: { open: boolean }): Promise<{ open: boolean }> {
  return changeNetwork(shop, () => ({ edits: [{ kind: "pickupSearch", name: GLOBAL, value }], result: value }));
}
