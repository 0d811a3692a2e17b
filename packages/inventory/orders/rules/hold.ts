import { type Instant, Problem, toIso } from "#platform/values";
import { cancel } from "./cancel.ts";
import type { Order } from "./order.ts";

/** The clock decides, not the job that frees the units, which may be a moment behind. */
export function hasLapsed({ hold }: Order, now: Instant): boolean {
  return hold?.state === "expired" || (hold?.state === "active" && hold.expiresAt <= now);
}

export function refuseIfLapsed(order: Order, now: Instant): void {
  if (order.hold && hasLapsed(order, now))
    throw new Problem("hold_expired", `The hold expired at ${toIso(order.hold.expiresAt)}.`);
}

function refuseIfEnded(order: Order, now: Instant): void {
  if (order.hold?.state === "cancelled") throw new Problem("hold_cancelled", "The hold was cancelled.");
  refuseIfLapsed(order, now);
}

/** Makes a hold permanent. Any other order that can still go ahead is left as it is. */
export function confirm(order: Order, now: Instant): Order {
  const { hold } = order;
  if (!hold || hold.state === "confirmed") return order;
  refuseIfEnded(order, now);
  return { ...order, hold: { ...hold, state: "confirmed" } };
}

/** Gives an active hold another end. Its units are not touched, so they are never free in between. */
export function extend(order: Order, expiresAt: Instant, now: Instant): Order {
  const { hold } = order;
  refuseIfEnded(order, now);
  if (hold?.state !== "active")
    throw new Problem("wrong_state", "The order is permanent, so it has no hold to extend.");
  return { ...order, hold: { ...hold, expiresAt } };
}

/** Ends a hold whose time has come, giving up all its units. */
export function expire(order: Order, now: Instant): Order {
  const { hold } = order;
  if (hold?.state !== "active" || !hasLapsed(order, now)) return order;
  return { ...cancel(order, undefined, now), hold: { ...hold, state: "expired" } };
}
