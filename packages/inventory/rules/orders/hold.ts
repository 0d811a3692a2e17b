import { type Instant, Problem, toIso } from "#values";
import { cancel } from "./cancel.ts";
import type { Order } from "./order.ts";

/** Makes a hold permanent. Any other order that can still go ahead is left as it is. */
export function confirm(order: Order, now: Instant): Order {
  const { hold } = order;
  if (!hold || hold.state === "confirmed") return order;
  if (hold.state === "cancelled") throw new Problem("hold_cancelled", "The hold was cancelled.");
  // The clock decides, not the job that frees the units, which may be a moment behind.
  if (hold.state === "expired" || hold.expiresAt <= now) {
    throw new Problem("hold_expired", `The hold expired at ${toIso(hold.expiresAt)}.`);
  }
  return { ...order, hold: { ...hold, state: "confirmed" } };
}

/** Ends a hold that is still active, giving up all its units. */
export function expire(order: Order, now: Instant): Order {
  const { hold } = order;
  if (hold?.state !== "active") return order;
  return { ...cancel(order, {}, now).order, hold: { ...hold, state: "expired" } };
}
