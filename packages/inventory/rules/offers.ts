import { fold, MAX_QUANTITY, type Quantity, sum } from "#values";
import type { Draw } from "./allocations/allocation.ts";
import { divide, honoured, setAsideAt } from "./allocations/set-aside.ts";
import type { Book } from "./book.ts";
import { Allowance, claimsAgainst } from "./claims.ts";
import { figuresOf } from "./figures.ts";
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

/** What an order has drawn from allocations. That much of it goes from their locations, and only the rest from any. */
export interface Drawing {
  pins: readonly Draw[];
  /** The most that may come from general stock and the pins together. */
  quantity: Quantity;
}

/** Only supply that is physically free, and never what allocations hold or other stocks need at a shared location. */
export function offersOf({ position, levels }: Book, { stock, locations, policy }: Drawer, drawing?: Drawing): Offers {
  const division = divide(position, policy.network);
  const { general, shares } = division;
  const pins = honoured(division, drawing?.pins ?? []);
  const shelves = new Map(
    locations.flatMap((location) => {
      const level = levels.get(fold(location));
      if (!level) return [];
      const { stocks, supply } = shareOf(level, position, policy);
      const there = Math.max(0, Math.min(supply, figuresOf(level, policy, position.asOf).free));
      const pinned = Math.min(
        there,
        sum(pins, (pin) => (pin.location === location ? pin.quantity : 0)),
      );
      return [[location, { stocks, pinned, free: Math.max(0, there - setAsideAt(shares, location)) }] as const];
    }),
  );
  const claims = claimsAgainst(general, stock, policy.network);
  const mostFromGeneral = drawing
    ? Math.max(0, drawing.quantity - sum(shelves.values(), ({ pinned }) => pinned))
    : Infinity;

  function fill(from: readonly string[], wanted: Quantity): Take[] {
    const allowance = new Allowance(claims, general.pools);
    let [left, generalLeft] = [wanted, mostFromGeneral];
    return from.flatMap((location) => {
      const shelf = shelves.get(location);
      if (!shelf || left === 0) return [];
      const pinned = Math.min(left, shelf.pinned);
      const fromGeneral = allowance.take(shelf.stocks, Math.min(left - pinned, shelf.free, generalLeft));
      generalLeft -= fromGeneral;
      left -= pinned + fromGeneral;
      return pinned + fromGeneral > 0 ? [{ location, quantity: pinned + fromGeneral }] : [];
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
