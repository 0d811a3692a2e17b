import { findInbound } from "#inventory/inbounds";
import type { Inbound } from "#inventory/inbounds/rules";
import { loadNetwork } from "#inventory/network";
import { findOrder } from "#inventory/orders";
import type { Input, Route } from "#platform/http";
import type { Shop } from "#platform/shop";
import { isAmong, orderId as orderIdSchema, outOfReach, Problem, validate } from "#platform/values";
import { owns } from "./rules/orders.ts";
import { mayChangeInbound } from "./rules/records.ts";
import { ON_WHOLE_ORDERS } from "./rules/routes.ts";

// For a caller who is limited to locations, and names an order or a transfer of which only a part is its own.

const CHANGES_OF_INBOUNDS: Record<string, Inbound["change"]["type"]> = {
  amendInbound: "amended",
  dispatchInbound: "dispatched",
  receiveInbound: "received",
  sendRejectsBack: "sent_back",
  closeInbound: "closed",
};

/** A fulfillment is a part of its order's record, so no rule of a record can hide it. */
export async function refuseOthersFulfillment(shop: Shop, { params }: Input): Promise<void> {
  const { locations } = shop.caller;
  const { orderId, fulfillmentId } = params as Record<string, string | undefined>;
  if (!locations || orderId === undefined || fulfillmentId === undefined) return;
  const order = await findOrder(shop, validate(orderIdSchema, orderId, ["orderId"]));
  const fulfillment = order?.fulfillments.find(({ id }) => id === fulfillmentId);
  if (fulfillment && !isAmong(locations, fulfillment.location)) throw outOfReach(`The fulfillment "${fulfillmentId}"`);
}

/**
 * A command that the books refuse has no writes to review, and its refusal may say what another location holds. So
 * this gives 403 in its place if the command was not the caller's to make. A command that succeeds pays nothing for it.
 */
export async function refusalFor(shop: Shop, { name }: Route, { params }: Input, error: unknown): Promise<unknown> {
  if (!shop.caller.locations || !(error instanceof Problem) || ![409, 422].includes(error.status)) return error;
  const { orderId, inboundId } = params as Record<string, string | undefined>;
  const change = CHANGES_OF_INBOUNDS[name];
  if (change && orderIdSchema.safeParse(inboundId).success) {
    const inbound = await findInbound(shop, String(inboundId));
    if (inbound && !mayChangeInbound(await loadNetwork(shop), inbound, change))
      return outOfReach("This change of an inbound");
  }
  if (ON_WHOLE_ORDERS.includes(name) && orderIdSchema.safeParse(orderId).success) {
    const order = await findOrder(shop, String(orderId));
    if (order && !owns(await loadNetwork(shop), order)) return outOfReach("This change of an order");
  }
  return error;
}
