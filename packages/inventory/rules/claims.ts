import type { Quantity } from "#values";
import { backordersOf } from "./backorders.ts";
import { type Demands, demandsOf, type Source, served } from "./flow.ts";
import type { Network, StockId } from "./network.ts";
import type { Position } from "./position.ts";

/** Other stocks' open orders, and how many of their units must remain possible to serve. */
export interface Claim {
  demands: Demands;
  floor: Quantity;
}

/**
 * What a stock must leave for others when it ships.
 *
 * While every order can be filled, the floor is all that the others have reserved. When goods have gone missing, the
 * shipper is served first and the others keep the rest; protecting both sides in full would let neither ship.
 * A stock that takes backorders has no such right against those that do not.
 */
export function claimsAgainst(position: Position, shipper: StockId, network: Network): Claim[] {
  const { pools } = position;
  const others = demandsOf(position, (stock) => stock !== shipper);
  if (others.size === 0) return [];
  const everyone = demandsOf(position, () => true);
  const own = demandsOf(position, (stock) => stock === shipper);
  const claims = [{ demands: others, floor: served(everyone, pools) - served(own, pools) }];

  const isFirm = (stock: StockId): boolean => backordersOf(position, stock, network) === "no";
  if (isFirm(shipper)) return claims;
  const firm = demandsOf(position, isFirm);
  return [...claims, { demands: firm, floor: served(firm, pools) }];
}

/** Hands out a SKU's supply, pool by pool, as far as the claims on it allow. */
export class Allowance {
  readonly #claims: Claim[];
  readonly #pools: Source[];

  constructor(claims: Claim[], pools: readonly Source[]) {
    this.#claims = claims;
    this.#pools = pools.map(({ stocks, supply }) => ({ stocks, supply }));
  }

  /** Takes up to `wanted` from the pool that serves exactly `stocks`, and says how much it got. */
  take(stocks: readonly StockId[], wanted: Quantity): Quantity {
    const name = stocks.join();
    const pool = this.#pools.find((candidate) => candidate.stocks.join() === name);
    if (!pool) return 0;
    const rest = this.#pools.filter((other) => other !== pool);
    const needs = this.#claims.map(({ demands, floor }) => floor - served(demands, rest));
    const taken = Math.max(0, Math.min(wanted, pool.supply - Math.max(0, ...needs)));
    pool.supply -= taken;
    return taken;
  }
}
