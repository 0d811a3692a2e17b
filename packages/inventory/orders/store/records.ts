import { bookStepper } from "#inventory/books";
import { latestRevision, operationHolding, type Revisions, revisionToChange } from "#platform/commands";
import type { Shop } from "#platform/shop";
import {
  Contention,
  defineRecord,
  joinKey,
  type Range,
  shardOf,
  sortable,
  type WideList,
  wideList,
} from "#platform/table";
import { found, type Instant, Problem, toIso } from "#platform/values";
import { hasLeft } from "../rules/fulfillment.ts";
import { orderedLines } from "../rules/kit-lines.ts";
import {
  isAtRisk,
  type Order,
  type OrderStatus,
  type ShippingStatus,
  shippingStatusOf,
  statusOf,
} from "../rules/order.ts";

export function revisionsOf(id: string): Revisions<Order> {
  return { partition: joinKey("ORDER", id), read: (item) => orderRevisions.read(item) };
}

/** Each change adds a revision and none is overwritten, so a repeated command can be shown the order it saw. */
export const orderRevisions = defineRecord<Pick<Order, "id" | "revision">, Order>({
  type: "order",
  key: ({ id, revision }) => ({ pk: revisionsOf(id).partition, sk: sortable(revision) }),
});

export interface OrderSummary extends Pick<Order, "id" | "revision" | "stock" | "channel" | "placedAt" | "shipBy"> {
  atRisk?: true;
  status: OrderStatus;
  shippingStatus: ShippingStatus;
  /** The locations of the fulfillments that have not left yet. */
  waitingAt: string[];
  lineCount: number;
  updatedAt: Instant;
}

export function summaryOf(order: Order): OrderSummary {
  const { id, revision, stock, channel, placedAt, lines, kits, change } = order;
  return {
    id,
    revision,
    stock,
    channel,
    placedAt,
    shipBy: order.shipBy,
    atRisk: lines.some((line) => isAtRisk(order, line)) || undefined,
    status: statusOf(order),
    shippingStatus: shippingStatusOf(order),
    waitingAt: [...new Set(order.fulfillments.filter((one) => !hasLeft(one)).map(({ location }) => location))],
    lineCount: (kits ? orderedLines(order) : lines).length,
    updatedAt: change.at,
  };
}

export const ORDERS: WideList = { ...wideList("ORDERS", 16), mayLag: true };

/** The most urgent first. */
export const ORDERS_AT_RISK: Range = { index: "gsi1", partition: "AT_RISK" };

/** The list of orders, kept by the stream so that checkout pays for no index. */
export const orderSummaries = defineRecord<Pick<Order, "id" | "placedAt">, OrderSummary>({
  type: "orderSummary",
  key: ({ id, placedAt }) => ({ pk: shardOf(ORDERS, id), sk: joinKey(toIso(placedAt), id) }),
  indexes: ({ id, atRisk, shipBy = 0 }) => ({
    gsi1: atRisk && { pk: ORDERS_AT_RISK.partition, sk: joinKey(toIso(shipBy), id) },
  }),
});

export function findOrder(shop: Shop, id: string): Promise<Order | undefined> {
  return latestRevision(shop, revisionsOf(id));
}

export async function getOrder(shop: Shop, id: string): Promise<Order> {
  return found(await findOrder(shop, id), `order "${id}"`);
}

export function findOrderToChange(shop: Shop, id: string, how?: { beyondReach: boolean }): Promise<Order | undefined> {
  return revisionToChange(shop, revisionsOf(id), bookStepper, how);
}

/**
 * For the `catch` of a decision. The books are read after the order, so they may already show a later revision of it,
 * and then its units seem to be missing. No write would tell, since a refusal makes none.
 */
export function retryingIfChanged(shop: Shop, { id, revision }: Order): (error: unknown) => Promise<never> {
  return async (error) => {
    if (!(error instanceof Problem) || error.code !== "insufficient_stock") throw error;
    const next = await shop.table.get(orderRevisions.key({ id, revision: revision + 1 }));
    const isOwn = next && shop.operation && operationHolding(next) === shop.operation.id;
    throw next && !isOwn ? new Contention("The order has just been changed") : error;
  };
}
