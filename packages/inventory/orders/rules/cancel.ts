import {
  type Book,
  type Context,
  coveredUnits,
  figuresOf,
  harmToPromises,
  levelIn,
  type Movement,
  type MovementOf,
  post,
} from "#inventory/books/rules";
import type { Instant, Line, Quantity } from "#platform/values";
import { Boxes } from "./boxes.ts";
import { Draft } from "./draft.ts";
import { withShares } from "./kit-lines.ts";
import { sharedOut } from "./kit-requests.ts";
import type { Order } from "./order.ts";
import type { Request } from "./requests.ts";

/** Cancels `lines`, or all that is open: first units that have no location, then unpacked ones, then packed ones. */
export function cancel(order: Order, lines: readonly Request[] | undefined, now: Instant): Order {
  const { requests, kits } = sharedOut(order, lines, "cancelled");
  if (lines) return cancelGoods({ ...order, kits }, requests, now);
  // What a state released is now given up for good.
  const unreleased = order.lines.map((line) => ({ ...line, released: undefined }));
  return cancelGoods(
    { ...order, lines: unreleased, kits: withShares(kits, () => ({ released: undefined })) },
    requests,
    now,
  );
}

/** The same for `requests` that have been checked, in an order whose kits already do without those units. */
export function cancelGoods(order: Order, requests: readonly Line[], now: Instant): Order {
  const draft = new Draft(order, now);
  const boxes = new Boxes(order);
  for (const { sku, quantity } of requests) {
    const line = draft.line(sku);
    boxes.takeOut(draft.waitingParts(sku).toReversed(), Math.max(0, quantity - draft.state(sku).unrouted));
    line.cancelled = (line.cancelled ?? 0) + quantity;
  }
  const { hold } = draft.order;
  if (hold?.state === "active" && draft.order.lines.every(({ quantity, cancelled = 0 }) => cancelled === quantity))
    hold.state = "cancelled";
  return draft.snapshot();
}

/**
 * Writes off the units that a cancellation has unbound, or with `to` moves them there. `book` is as the cancellation
 * left it. Units that a count has already found missing are assumed to be these, so they are not deducted twice: if 3
 * are cancelled and only 2 are still there, 2 are written off.
 */
export function writeOffOrMove(
  book: Book,
  { sku, location, quantity, acknowledged }: MovementOf<"unbind">,
  { to, context }: { to?: string; context: Context },
): Movement | undefined {
  const { policy } = context;
  const level = levelIn(book, location);
  const free = figuresOf(level, policy, book.position.asOf).free;
  const there = Math.min(quantity - coveredUnits(level, acknowledged), free);
  if (there <= 0 || to === location) return undefined;
  const taking = (units: Quantity): Movement =>
    to === undefined
      ? { kind: "adjust", type: "decrease", sku, location, quantity: -units }
      : { kind: "move", type: "move", sku, location, to, quantity: units };
  const harm = harmToPromises(book, post(book, taking(there), context), policy);
  return harm < there ? taking(there - harm) : undefined;
}
