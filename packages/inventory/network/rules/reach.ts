import { isAmong, isLimited, outOfReach } from "#platform/values";
import type { Edit, Network, StockId } from "./network.ts";
import { stocksOf } from "./zones.ts";

export type Named = "location" | "stock" | "channel";

function stocksSoldFrom(network: Network, code: string): StockId[] {
  const channel = network.get("channel", code);
  return channel ? stocksOf(channel) : [];
}

/**
 * Whether something is within the limits that the network was loaded with. A channel brings the stocks that it sells
 * from, and their locations. Locations bring the stocks that have no other location, and their channels.
 */
export function reaches(network: Network, kind: Named, name: string | number): boolean {
  if (!isLimited(network.reach)) return true;
  const { locations, channels } = network.reach;
  const code = String(name);
  const reachesStock = (id: StockId): boolean => reaches(network, "stock", id);
  const areAll = <T>(some: readonly T[], test: (one: T) => boolean): boolean => some.length > 0 && some.every(test);
  switch (kind) {
    case "location":
      return locations ? isAmong(locations, code) : network.stocksServedBy(code).some(reachesStock);
    case "channel":
      return channels ? isAmong(channels, code) : areAll(stocksSoldFrom(network, code), reachesStock);
    case "stock":
      if (channels) return channels.some((channel) => stocksSoldFrom(network, channel).includes(Number(name)));
      return areAll(network.get("stock", name)?.locations ?? [], (one) => isAmong(locations, one));
  }
}

/** The answer is the same whether or not the thing exists. */
export function refuseBeyondReach(network: Network, kind: Named, name: string | number): void {
  if (!reaches(network, kind, name)) throw outOfReach(`The ${kind} ${JSON.stringify(name)}`);
}

/** Without the locations, stocks and channels that are out of reach. It is for showing, and not for deciding. */
export function partWithinReach(network: Network): Network {
  const removals = (["location", "stock", "channel"] as const).flatMap((kind) =>
    network.all(kind).flatMap((entry): Edit[] => {
      const name = "id" in entry ? entry.id : entry.code;
      return reaches(network, kind, name) ? [] : [{ kind, name }];
    }),
  );
  return network.with(removals);
}
