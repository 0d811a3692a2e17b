import { fold, type Quantity } from "#values";
import type { Book } from "./book.ts";
import { Allowance, claimsAgainst } from "./claims.ts";
import { unbound } from "./level.ts";
import type { Take } from "./movement.ts";
import type { StockId } from "./network.ts";
import { type Policy, shareOf } from "./position.ts";

/** Takes up to `wanted` from `locations`, as much as it may from each in turn. It changes nothing. */
export type Fill = (locations: readonly string[], wanted: Quantity) => Take[];

/** How a stock may draw on the levels in a book: only from their supply, and never what other stocks need there. */
export function fillFrom({ position, levels }: Book, stock: StockId, policy: Policy): Fill {
  const claims = claimsAgainst(position, stock, policy.network);
  return (locations, wanted) => {
    const allowance = new Allowance(claims, position.pools);
    const takes: Take[] = [];
    let left = wanted;
    for (const location of locations) {
      if (left === 0) break;
      const level = levels.get(fold(location));
      if (!level) continue;
      const { stocks, supply } = shareOf(level, position, policy);
      const quantity = allowance.take(stocks, Math.min(left, supply, unbound(level)));
      if (quantity > 0) takes.push({ location, quantity });
      left -= quantity;
    }
    return takes;
  };
}
