import { commit, type Outcome } from "#commands";
import { jobItem } from "#jobs";
import type { Shop } from "#shop";
import { type Metadata, SECOND } from "#values";
import { movementStepper, stampOf } from "../books/journal.ts";
import { bookOf, loadBooks } from "../books/load.ts";
import { movementsBetween } from "../rules/orders/difference.ts";
import type { Line, Order } from "../rules/orders/order.ts";
import { orderLines } from "../rules/orders/place.ts";
import { type Seller, sellerOf } from "../rules/references.ts";
import { salability } from "../rules/salable.ts";
import { workFor } from "./change.ts";
import { expireHold } from "./holds.ts";
import { orderRevisions } from "./records.ts";

export interface Placement extends Seller {
  id: string;
  lines: Line[];
  expiresInSeconds?: number;
  metadata?: Metadata;
}

/** Checkout: one batched read, then one transaction with the order and an update for each SKU. */
export function placeOrder(shop: Shop, command: Placement): Promise<Outcome<Order>> {
  const { id, expiresInSeconds, metadata } = command;
  const receipt = { ...orderRevisions.key({ id, revision: 0 }), type: orderRevisions.type };
  return commit(shop, { kind: "order", id, content: command, stepper: movementStepper, receipt }, async (shop) => {
    const books = await loadBooks(shop, command.lines);
    const { network } = books.policy;
    const seller = sellerOf(network, command);
    const lines = orderLines(command.lines, (sku) => salability(bookOf(books, sku).position, seller.stock, network));
    const stamp = stampOf(shop);
    const order: Order = {
      id,
      revision: 0,
      ...seller,
      placedAt: stamp.at,
      hold: expiresInSeconds ? { state: "active", expiresAt: stamp.at + expiresInSeconds * SECOND } : undefined,
      lines,
      fulfillments: [],
      metadata,
      change: { ...stamp, type: "placed" },
    };
    const work = workFor(books, movementsBetween(undefined, order), { stamp, lines: command.lines });
    const expiry =
      order.hold && jobItem(expireHold, { payload: { orderId: id }, now: stamp.at, availableAt: order.hold.expiresAt });
    return { result: order, work, records: expiry ? [expiry] : [] };
  });
}
