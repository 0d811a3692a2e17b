import { type Address, found, invalid, type Path } from "#platform/values";
import type { Entries, Network, StockId } from "./network.ts";
import { type Named, refuseBeyondReach } from "./reach.ts";
import { refuseWithoutCountry, stockFor } from "./zones.ts";

/** Something that a request's body names at `path`. If it is missing, the body is at fault. */
export function referenced<Kind extends Named>(
  network: Network,
  kind: Kind,
  name: string | number,
  path: Path = [kind],
): Entries[Kind] {
  refuseBeyondReach(network, kind, name);
  const entry = network.get(kind, name);
  if (!entry) throw invalid(path, `There is no ${kind} ${JSON.stringify(name)}`);
  return entry;
}

/** Something that a request's path or query asks for. */
export function requested<Kind extends Named>(network: Network, kind: Kind, name: string | number): Entries[Kind] {
  refuseBeyondReach(network, kind, name);
  return found(network.get(kind, name), `${kind} ${JSON.stringify(name)}`);
}

/** A request names exactly one of `stock` and `channel`. */
export interface Seller {
  stock?: StockId;
  channel?: string;
  /** Picks among the zones of a channel. */
  destination?: Address;
}

export function sellerOf(
  network: Network,
  { stock, channel, destination }: Seller,
  lookUp: typeof requested = referenced,
): { stock: StockId; channel?: string } {
  if (stock !== undefined && channel === undefined) return { stock: lookUp(network, "stock", stock).id };
  if (stock !== undefined || channel === undefined) throw invalid(["stock"], "Give either stock or channel");
  const entry = lookUp(network, "channel", channel);
  // A query gives the address in parameters of its own, and a body as one field.
  refuseWithoutCountry(entry, destination, lookUp === requested ? ["country"] : ["destination", "country"]);
  return { stock: stockFor(entry, destination), channel: entry.code };
}

export function isDisabled(network: Network, location: string): boolean {
  return network.get("location", location)?.enabled === false;
}

/** The code of a location that a request names for a stock to ship from. */
export function shippingLocation(network: Network, stock: StockId, name: string, path: Path): string {
  const { code, enabled } = referenced(network, "location", name, path);
  if (!network.stocksServedBy(code).includes(stock)) throw invalid(path, `Stock ${stock} does not list ${code}`);
  if (!enabled) throw invalid(path, `${code} is disabled`);
  return code;
}
