import {
  asTaken,
  type Book,
  type Context,
  type LotTaken,
  levelIn,
  type MovementOf,
  siteOf,
  taken,
} from "#inventory/books/rules";
import { type Instant, invalid, type Line, Problem } from "#platform/values";
import { type Edited, type Inbound, missingOf, type Posting, refuseIfClosed, TRANSIT_ENTRIES } from "./inbound.ts";

/** The books as a command has read them. */
export interface Shelves extends Context {
  book(sku: string): Book;
}

/** Units that leave a transfer's origin, with the lots that they are taken from. */
export function leaving(
  { to, from }: Inbound & { from: string },
  { sku, quantity }: Line,
  shelves: Shelves,
): { movement: MovementOf<"adjust">; lots: LotTaken[] } {
  const { portions } = taken(levelIn(shelves.book(sku), from), quantity, "picking", siteOf(from, shelves));
  const type = TRANSIT_ENTRIES.out;
  return {
    movement: { kind: "adjust", sku, type, location: from, counterpart: to, quantity: -quantity, takes: "picking" },
    lots: asTaken(portions),
  };
}

export function dispatch(inbound: Inbound, shelves: Shelves): Edited {
  refuseIfClosed(inbound);
  const { from, dispatchedAt } = inbound;
  if (from === undefined) throw new Problem("wrong_state", "Only a transfer is dispatched. This is a purchase.");
  if (dispatchedAt !== undefined) throw new Problem("wrong_state", "The transfer has been dispatched already.");
  const departures = inbound.lines.map((line) => ({ line, ...leaving({ ...inbound, from }, line, shelves) }));
  const lines = departures.map(({ line, lots }) => ({ ...line, lots: lots.length > 0 ? lots : undefined }));
  return {
    inbound: { ...inbound, dispatchedAt: shelves.stamp.at, lines },
    moved: departures.map(({ movement }) => ({
      movement: { ...movement, sparesOrders: true, wasSetAside: true },
      path: [],
    })),
  };
}

/** The rest will not come. Units that are in transit are lost, unless they are said to be back at their origin. */
export function close(inbound: Inbound, rest: "lost" | "returned" | undefined, now: Instant): Edited {
  const { to, from, dispatchedAt, closing } = inbound;
  if (closing) return { inbound };
  if (from === undefined || dispatchedAt === undefined) {
    if (rest === "lost") throw invalid(["rest"], "Only the goods of a dispatched transfer can be lost");
    return { inbound: { ...inbound, closing: { at: now, rest: "dropped" } } };
  }
  const moved = inbound.lines.flatMap((line): Posting[] => {
    const { sku, lots } = line;
    const quantity = missingOf(line);
    if (quantity === 0) return [];
    const back = {
      kind: "adjust",
      sku,
      quantity,
      location: from,
      counterpart: to,
      type: TRANSIT_ENTRIES.back,
    } as const;
    if (rest === "returned") return [{ movement: { ...back, lots } }];
    // A ledger entry needs a level, so lost units are booked in at the destination and at once written off.
    const arrival = { ...back, location: to, counterpart: from, type: TRANSIT_ENTRIES.in };
    return [{ movement: arrival }, { movement: { ...arrival, type: "transit_loss", quantity: -quantity } }];
  });
  return { inbound: { ...inbound, closing: { at: now, rest: rest ?? "lost" } }, moved };
}
