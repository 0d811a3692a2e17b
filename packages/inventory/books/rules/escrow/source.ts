// Which shards an order can use: those whose source is the one that its units come from, or go back to.
import { type Network, type Policy, type Seller, stockFor } from "#inventory/network/rules";
import { type Quantity, sameName } from "#platform/values";
import type { Book } from "../movements/book.ts";
import type { Movement } from "../movements/movement.ts";
import { slackAfter } from "../movements/posting.ts";
import type { Position } from "../position/position.ts";
import { divide } from "../position/set-aside.ts";
import { type Source, withEscrow } from "./shard.ts";

/** A change that one shard could take. */
export interface Trade {
  kind: "reserve" | "release";
  source: Source;
  quantity: Quantity;
}

/** A SKU's movements as a trade, if they do nothing but reserve or release units of one source. */
export function tradeIn([movement, ...others]: readonly Movement[], position: Position): Trade | undefined {
  if (movement?.kind !== "reserve" && movement?.kind !== "release") return undefined;
  const { kind, stock, quantity, backordered, dated } = movement;
  // Each date would be a source of its own, so dated units always go to the position.
  if (dated) return undefined;
  const from = (source: Omit<Source, "stock">): Trade => ({ kind, quantity, source: { stock, ...source } });
  const [draw] = (movement.kind === "reserve" && movement.draws) || [];
  if (others.length === 0) {
    if ((draw?.quantity ?? (backordered || quantity)) !== quantity) return undefined;
    if (draw) return from({ allocation: { key: draw.key, location: draw.location } });
    return from(backordered ? { backordered: true } : {});
  }

  // Units go back to an allocation by a second movement.
  const [redraw] = others;
  if (kind !== "release" || backordered || others.length > 1 || redraw?.kind !== "redraw") return undefined;
  const change = redraw.changes.find(({ used, pinned }) => used === -quantity && pinned === -quantity);
  const allotment = position.allotments?.find(({ key }) => key === change?.key);
  if (!allotment || redraw.changes.length > 1) return undefined;
  return from({ allocation: { key: allotment.key, location: allotment.location } });
}

/** Where a seller takes units from for as long as there are enough. Other orders have no bearing on that. */
export function firstSource(position: Position, seller: Seller, network: Network): Source | undefined {
  const channel = seller.channel === undefined ? undefined : network.get("channel", seller.channel);
  const stock = seller.stock ?? (channel && stockFor(channel, seller.destination));
  if (stock === undefined) return undefined;
  if (!channel || channel.strategy === "IRON_RESERVE") return { stock };
  const oldest = divide(position, network).shares.find(
    ({ allotment }) => allotment.stock === stock && sameName(allotment.channel, channel.code),
  );
  return { stock, allocation: oldest && { key: oldest.allotment.key, location: oldest.allotment.location } };
}

/** Whether the source has that many units to sell. */
export function canSupply(book: Book, { source, quantity }: Omit<Trade, "kind">, policy: Policy): boolean {
  const { stock, allocation, backordered } = source;
  const { sku, allotments } = book.position;
  const sale = {
    sku,
    stock,
    quantity,
    channel: allotments?.find(({ key }) => key === allocation?.key)?.channel,
    draws: allocation && [{ ...allocation, quantity }],
    backordered: backordered && quantity,
  };
  return slackAfter(book, { kind: "reserve", ...sale }, { policy }) >= 0;
}

/** Whether the goods are there to fill what a `stored` position holds in escrow. A count may have taken them away. */
export function isBacked(stored: Book, { source, quantity }: Omit<Trade, "kind">, policy: Policy): boolean {
  return canSupply(withEscrow(stored, [{ source, left: quantity }], -1), { source, quantity }, policy);
}
