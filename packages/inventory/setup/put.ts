import { bookkeepingOf, checkRemoteId } from "#inventory/erp";
import { changeNetwork } from "#inventory/network";
import {
  type Channel,
  type Edit,
  GLOBAL,
  type Location,
  levelPlugins,
  referenced,
  type Stock,
} from "#inventory/network/rules";
import { checkAlgorithm } from "#inventory/routing";
import type { Outcome } from "#platform/commands";
import { submitForm } from "#platform/plugins";
import type { Shop } from "#platform/shop";
import { type EtagCheck, fold, invalid } from "#platform/values";

export const DEFAULT_LOCATION = "default";
export const DEFAULT_STOCK = 1;

const FIRST_ENTRIES: Edit[] = [
  { kind: "location", name: DEFAULT_LOCATION, value: { code: DEFAULT_LOCATION, name: "Default", enabled: true } },
  { kind: "stock", name: DEFAULT_STOCK, value: { id: DEFAULT_STOCK, name: "Default", locations: [DEFAULT_LOCATION] } },
  { kind: "channel", name: "base", value: { code: "base", stock: DEFAULT_STOCK } },
];

/**
 * Gives a new shop its first location, stock and channel, and says whether the shop was new. It also notes the
 * deployed level plugins, so that a change among them has every position rebuilt.
 */
export function createDefaultNetwork(shop: Shop): Promise<boolean> {
  const deployed: Edit = { kind: "levelPlugins", name: GLOBAL, value: levelPlugins(shop.plugins).digest };
  return changeNetwork(shop, (network) => {
    const isNew = network.get("stock", DEFAULT_STOCK) === undefined;
    return { edits: isNew ? [...FIRST_ENTRIES, deployed] : [deployed], result: isNew };
  });
}

export async function putLocation(shop: Shop, form: Location, checkEtag?: EtagCheck): Promise<Outcome<Location>> {
  await checkRemoteId(shop, form, { of: "location", remoteId: form.remoteId });
  const submitted = await submitForm(shop, form);
  const location: Location = {
    ...submitted,
    ...bookkeepingOf(shop.plugins, submitted),
  };
  return changeNetwork(shop, (network) => {
    const before = network.get("location", location.code);
    const value = { extensions: before?.extensions, ...location, code: before?.code ?? location.code };
    checkEtag?.(before, value);
    return { edits: [{ kind: "location", name: value.code, value }], result: outcome(value, before) };
  });
}

export async function putStock(shop: Shop, form: Stock, checkEtag?: EtagCheck): Promise<Outcome<Stock>> {
  const stock = await submitForm(shop, form);
  if (stock.algorithm) checkAlgorithm(shop.plugins, stock.algorithm, ["algorithm"]);
  return changeNetwork(shop, (network) => {
    const seen = new Set<string>();
    const locations = stock.locations.map((code, at) => {
      if (seen.has(fold(code))) throw invalid(["locations", at], `"${code}" is listed twice`);
      seen.add(fold(code));
      return referenced(network, "location", code, ["locations", at]).code;
    });
    const before = network.get("stock", stock.id);
    const value = { extensions: before?.extensions, ...stock, locations };
    checkEtag?.(before, value);
    return {
      edits: [{ kind: "stock", name: value.id, value }],
      result: outcome(value, before),
    };
  });
}

export function putChannel(shop: Shop, channel: Channel, checkEtag?: EtagCheck): Promise<Outcome<Channel>> {
  return changeNetwork(shop, (network) => {
    referenced(network, "stock", channel.stock);
    for (const [at, zone] of (channel.zones ?? []).entries())
      referenced(network, "stock", zone.stock, ["zones", at, "stock"]);
    const before = network.get("channel", channel.code);
    const value = { extensions: before?.extensions, ...channel, code: before?.code ?? channel.code };
    checkEtag?.(before, value);
    return { edits: [{ kind: "channel", name: value.code, value }], result: outcome(value, before) };
  });
}

function outcome<T>(result: T, before: T | undefined): Outcome<T> {
  return { result, repeated: before !== undefined };
}
