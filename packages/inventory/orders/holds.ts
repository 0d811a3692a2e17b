import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { SECOND } from "#platform/values";
import { defineJobType, type JobType, jobItem, success } from "#services/jobs";
import { confirm, expire, extend } from "./rules/hold.ts";
import type { Order } from "./rules/order.ts";
import { changeOrder, type OrderCommand } from "./store/change.ts";
import { EXPIRY_JOB } from "./store/job-requests.ts";

export function confirmOrder(shop: Shop, command: OrderCommand): Promise<Outcome<Order>> {
  return changeOrder(shop, "confirmation", command, (order) => ({
    type: "confirmed",
    order: confirm(order, shop.now()),
  }));
}

/** Each end that a hold is given has a job of its own. The job of an end that has been moved finds nothing to do. */
export function extendHold(shop: Shop, command: OrderCommand & { expiresInSeconds: number }): Promise<Outcome<Order>> {
  return changeOrder(shop, "extension", command, (order) => {
    const now = shop.now();
    const expiresAt = now + command.expiresInSeconds * SECOND;
    const expiry = jobItem(EXPIRY_JOB, { payload: { orderId: order.id }, now, availableAt: expiresAt });
    return { type: "extended", order: extend(order, expiresAt, now), jobs: [expiry] };
  });
}

/** Extension, confirmation, cancellation and expiry each write the order's next revision, so only one of them can come first. */
export function expireOrder(shop: Shop, orderId: string): Promise<Outcome<Order>> {
  return changeOrder(shop, "expiry", { orderId }, (order) => ({ type: "expired", order: expire(order, shop.now()) }));
}

export const expireHold: JobType<{ orderId: string }> = defineJobType({
  ...EXPIRY_JOB,
  label: "Free the units of a hold that was not confirmed",
  internal: true,
  async run({ orderId }, { shop }) {
    const { result } = await expireOrder(shop, orderId);
    return success(`The hold is ${result.hold?.state}.`);
  },
});
