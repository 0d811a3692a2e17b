import type { Instant } from "#values";
import { Draft } from "./draft.ts";
import type { Line, Order } from "./order.ts";

/** Cancels `lines`, or all that is open. */
export function cancel(order: Order, lines: readonly Line[] | undefined, now: Instant): Order {
  const draft = new Draft(order, now);
  for (const { line, quantity } of draft.match(lines, { of: ({ open }) => open, toBe: "cancelled" })) {
    line.cancelled = (line.cancelled ?? 0) + quantity;
  }
  const { hold } = draft.order;
  if (hold?.state === "active" && draft.order.lines.every((line) => line.cancelled === line.quantity))
    hold.state = "cancelled";
  return draft.snapshot();
}
