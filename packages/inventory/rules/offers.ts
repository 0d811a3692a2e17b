import { fold, MAX_QUANTITY, type Quantity, sum } from "#values";
import type { Book } from "./book.ts";
import { Allowance, claimsAgainst } from "./claims.ts";
import { unbound } from "./level.ts";
import type { Take } from "./movement.ts";
import type { StockId } from "./network.ts";
import { type Policy, shareOf } from "./position.ts";

/** What a stock's locations can give of one SKU. */
export interface Offers {
  /** The most that each location could give on its own. Those with nothing are left out. */
  offers: Map<string, Quantity>;
  /** Present when other stocks' claims limit what locations may give together. Takes from each in turn. */
  fill?(locations: readonly string[], wanted: Quantity): Take[];
}

interface Drawer {
  stock: StockId;
  /** The codes of its enabled locations. */
  locations: readonly string[];
  policy: Policy;
}

/** Only supply that is physically there and not yet bound, and never what other stocks need at a shared location. */
export function offersOf({ position, levels }: Book, { stock, locations, policy }: Drawer): Offers {
  const shelves = new Map(
    locations.flatMap((location) => {
      const level = levels.get(fold(location));
      const share = level && shareOf(level, position, policy);
      return level && share ? [[location, { stocks: share.stocks, free: Math.min(share.supply, unbound(level)) }]] : [];
    }),
  );
  const claims = claimsAgainst(position, stock, policy.network);

  function fill(from: readonly string[], wanted: Quantity): Take[] {
    const allowance = new Allowance(claims, position.pools);
    let left = wanted;
    return from.flatMap((location) => {
      const shelf = shelves.get(location);
      const quantity = shelf && left > 0 ? allowance.take(shelf.stocks, Math.min(left, shelf.free)) : 0;
      left -= quantity;
      return quantity > 0 ? [{ location, quantity }] : [];
    });
  }

  const alone = [...shelves.keys()].flatMap((location) => fill([location], MAX_QUANTITY));
  const offers = new Map(alone.map(({ location, quantity }) => [location, quantity]));
  // If all can give their most at once, so can any of them, and the claims need no more looking at.
  const areIndependent =
    sum(fill([...offers.keys()], Infinity), (take) => take.quantity) === sum(offers.values(), Number);
  return areIndependent ? { offers } : { offers, fill };
}

/** An unmanaged SKU has no limit. It goes from the locations that list it, or from any if none does. */
export function unlimitedOffers({ levels }: Book, { locations }: Pick<Drawer, "locations">): Offers {
  const listing = locations.filter((location) => levels.get(fold(location))?.held);
  return { offers: new Map((listing.length > 0 ? listing : locations).map((location) => [location, MAX_QUANTITY])) };
}
