import { fold, type Quantity, sum } from "#values";
import { backordersOf } from "../backorders.ts";
import { Allowance, type Claim, claimsAgainst } from "../claims.ts";
import { demandsOf, served } from "../flow.ts";
import type { Network, StockId } from "../network.ts";
import type { Position } from "../position.ts";
import { type Allotment, type Draw, isInForce, NOTHING_DRAWN } from "./allocation.ts";

/** What an allocation really has at the moment. */
export interface Share {
  allotment: Allotment;
  /** Kept for the open orders that drew on it. */
  pinned: Quantity;
  /** Still to be sold by its channel. */
  free: Quantity;
}

export interface Division {
  /** The position without the shares, and without the reservations that they fill: what everyone may use. */
  general: Position;
  shares: Share[];
}

/**
 * Divides supply between allocations and general stock. Accepted orders come first, so no allocation, however it is
 * created, resumed or refilled, takes units that they need. Then come the allocations, the oldest first. General
 * stock is what remains, and so is the first to feel a loss.
 */
export function divide(position: Position, network: Network): Division {
  const inForce = (position.allotments ?? []).filter(
    (one) => isInForce(one, position.asOf) && network.get("channel", one.channel)?.stock === one.stock,
  );
  let general = position;
  const shares = inForce.map((allotment): Share => ({ allotment, pinned: 0, free: 0 }));

  const take = ({ location }: Allotment, wanted: Quantity, claims: Claim[], filling?: StockId): Quantity => {
    const there = (new Map(position.allottedSupply).get(fold(location)) ?? 0) - setAsideAt(shares, location);
    const quantity = new Allowance(claims, general.pools).take(
      network.stocksServedBy(location),
      Math.min(wanted, there),
    );
    general = shifted(general, { location, quantity: -quantity, stock: filling }, network);
    return quantity;
  };

  for (const share of shares) {
    const { allotment } = share;
    const { stock } = allotment;
    if (!network.stocksServedBy(allotment.location).includes(stock)) continue;
    const wanted = Math.min(drawnFrom(position, allotment).pinned, general.reserved[stock] ?? 0);
    if (wanted > 0) share.pinned = take(allotment, wanted, claimsAgainst(general, stock, network), stock);
  }
  for (const share of shares) {
    // A backorder is a promise of goods to come, and no claim on an allocation's.
    const demands = demandsOf(general, (stock) => backordersOf(position, stock, network) === "no");
    const wanted = share.allotment.quantity - drawnFrom(position, share.allotment).used;
    if (wanted > 0) share.free = take(share.allotment, wanted, [{ demands, floor: served(demands, general.pools) }]);
  }
  return { general, shares };
}

function drawnFrom({ drawn }: Position, { key }: Allotment): typeof NOTHING_DRAWN {
  return drawn[key] ?? NOTHING_DRAWN;
}

export function setAsideAt(shares: readonly Share[], location: string): Quantity {
  return sum(shares, ({ allotment, pinned, free }) =>
    fold(allotment.location) === fold(location) ? pinned + free : 0,
  );
}

/** Changes the supply at a location, and with it a stock's reservations if one is named. */
function shifted(
  position: Position,
  shift: { location: string; quantity: Quantity; stock?: StockId },
  network: Network,
): Position {
  const { location, quantity, stock } = shift;
  const name = network.stocksServedBy(location).join();
  return {
    ...position,
    pools: position.pools.map((pool) =>
      pool.stocks.join() === name ? { ...pool, supply: pool.supply + quantity } : pool,
    ),
    reserved:
      stock === undefined
        ? position.reserved
        : { ...position.reserved, [stock]: (position.reserved[stock] ?? 0) + quantity },
  };
}

/** How much of an order's own `pins` the allocations are really keeping. */
export function honoured({ shares }: Division, pins: readonly Draw[]): Draw[] {
  return pins.flatMap((pin) => {
    const quantity = Math.min(pin.quantity, shares.find(({ allotment }) => allotment.key === pin.key)?.pinned ?? 0);
    return quantity > 0 ? [{ ...pin, quantity }] : [];
  });
}

/** The division as one order sees it, to which the units pinned for it are as good as general stock. */
export function unpinned(
  division: Division,
  order: { stock: StockId; pins: readonly Draw[] },
  network: Network,
): Division {
  const own = honoured(division, order.pins);
  return {
    general: own.reduce((general, pin) => shifted(general, { ...pin, stock: order.stock }, network), division.general),
    shares: division.shares.map((share) => ({
      ...share,
      pinned: share.pinned - (own.find(({ key }) => key === share.allotment.key)?.quantity ?? 0),
    })),
  };
}
