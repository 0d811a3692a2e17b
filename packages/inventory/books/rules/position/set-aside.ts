import { type Network, type StockId, stocksOf } from "#inventory/network/rules";
import { fold, type Quantity, sum } from "#platform/values";
import { type Allotment, type Draw, isInForce, NOTHING_DRAWN } from "./allocation.ts";
import { Allowance } from "./allowance.ts";
import { firmDemands, promisedDemands } from "./demands.ts";
import type { Position } from "./position.ts";

/** What an allocation really has at the moment. */
export interface Share {
  allotment: Allotment;
  /** Kept for the open orders that drew on it. */
  pinned: Quantity;
  /** Still to be sold by its channel. */
  free: Quantity;
  /** How many more it should have, of both kinds. */
  lacking: Quantity;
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
  const inForce = (position.allotments ?? []).filter((one) => {
    const channel = network.get("channel", one.channel);
    return channel && isInForce(one, position.asOf) && stocksOf(channel).includes(one.stock);
  });
  let general = position;
  const shares = inForce.map((allotment): Share => ({ allotment, pinned: 0, free: 0, lacking: 0 }));

  const take = ({ location }: Allotment, wanted: Quantity, filling?: StockId): Quantity => {
    // Firm and dated orders come before an allocation. A backorder waits for new goods, and may not take allocated ones.
    const own = filling === undefined ? [] : [{ stock: filling, quantity: wanted }];
    const claims = [firmDemands(general), promisedDemands(general)].map((demands) => ({ demands, own }));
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
    const wanted = Math.min(
      drawnFrom(position, allotment).pinned,
      firmDemands(general).find((demand) => demand.stock === stock)?.quantity ?? 0,
    );
    if (wanted > 0) share.pinned = take(allotment, wanted, stock);
  }
  for (const share of shares) {
    const { used, pinned } = drawnFrom(position, share.allotment);
    const wanted = Math.max(0, share.allotment.quantity - used);
    if (wanted > 0) share.free = take(share.allotment, wanted);
    share.lacking = wanted - share.free + pinned - share.pinned;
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
export function keptPins({ shares }: Division, pins: readonly Draw[]): Draw[] {
  return pins.flatMap((pin) => {
    const quantity = Math.min(pin.quantity, shares.find(({ allotment }) => allotment.key === pin.key)?.pinned ?? 0);
    return quantity > 0 ? [{ ...pin, quantity }] : [];
  });
}
