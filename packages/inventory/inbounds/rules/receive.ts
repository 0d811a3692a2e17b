import { figuresOf, type LotTaken, levelIn, sliceOf } from "#inventory/books/rules";
import {
  addedUp,
  fieldError,
  fold,
  type Instant,
  type Line,
  Problem,
  type Quantity,
  refuseIfAny,
  toUnits,
} from "#platform/values";
import {
  type Edited,
  type Inbound,
  type InboundLine,
  missingOf,
  type Posting,
  refuseIfClosed,
  TRANSIT_ENTRIES,
} from "./inbound.ts";
import { leaving, type Shelves } from "./transfer.ts";

/** Units of one SKU that have come, all of one batch. */
export interface Arrival {
  sku: string;
  accepted: Quantity;
  rejected?: Quantity;
  batch?: string;
  expiresAt?: Instant;
}

/** Copies of the inbound's lines, by folded SKU. Refuses the `asked` SKUs that are on none. */
function linesFor(inbound: Inbound, asked: readonly { sku: string }[]): Map<string, InboundLine> {
  const lines = new Map(inbound.lines.map((line) => [fold(line.sku), { ...line }]));
  const unknown = asked.flatMap(({ sku }, at) =>
    lines.has(fold(sku)) ? [] : fieldError(["lines", at, "sku"], `${sku} is not on this inbound`, { sku }),
  );
  refuseIfAny("invalid", unknown);
  return lines;
}

export function receive(inbound: Inbound, arrivals: readonly Arrival[], shelves: Shelves): Edited {
  refuseIfClosed(inbound);
  const { to, from, dispatchedAt } = inbound;
  if (from !== undefined && dispatchedAt === undefined) {
    throw new Problem("wrong_state", "The transfer has not been dispatched yet.");
  }
  const lines = linesFor(inbound, arrivals);
  const totals = addedUp(arrivals.map(({ sku, accepted, rejected = 0 }) => ({ sku, quantity: accepted + rejected })));
  const moved: Posting[] = [];
  const inTransit = new Map<InboundLine, Quantity>();
  for (const { sku, quantity } of totals) {
    const line = lines.get(fold(sku));
    if (!line || from === undefined) continue;
    // More has come than was sent, so the origin must have packed more than it booked.
    const unbooked = Math.min(quantity - missingOf(line), pickableAt(from, sku, shelves));
    inTransit.set(line, missingOf(line) + Math.max(0, unbooked));
    if (unbooked <= 0) continue;
    const { movement, lots } = leaving({ ...inbound, from }, { sku: line.sku, quantity: unbooked }, shelves);
    line.lots = [...(line.lots ?? []), ...lots];
    moved.push({ movement });
  }
  for (const [at, arrival] of arrivals.entries()) {
    const line = lines.get(fold(arrival.sku));
    const { accepted, rejected = 0 } = arrival;
    if (!line || accepted + rejected === 0) continue;
    const { lots, left } = lotsOf(arrival, line.lots ?? []);
    const transferred = Math.min(accepted + rejected, inTransit.get(line) ?? 0);
    const entries = [
      { type: TRANSIT_ENTRIES.in, counterpart: from, skip: 0, quantity: transferred },
      { type: "receipt", skip: transferred, quantity: accepted + rejected - transferred },
    ];
    for (const { skip, ...entry } of entries.filter(({ quantity }) => quantity > 0)) {
      const known = sliceOf(lots, skip, entry.quantity).filter(isKnown);
      const movement = { kind: "adjust", sku: line.sku, location: to, ...entry, lots: known[0] && known } as const;
      moved.push({ movement, path: ["lines", at] });
    }
    inTransit.set(line, (inTransit.get(line) ?? 0) - transferred);
    line.lots = left[0] && left;
    line.accepted = (line.accepted ?? 0) + accepted;
    line.rejected = (line.rejected ?? 0) + rejected;
  }
  return { inbound: { ...inbound, lines: [...lines.values()] }, moved };
}

function pickableAt(location: string, sku: string, shelves: Shelves): Quantity {
  const level = levelIn(shelves.book(sku), location);
  return level.onHand - figuresOf(level, shelves.policy, shelves.stamp.at).blocked;
}

function isKnown({ key, batch, expiresAt, condition }: LotTaken): boolean {
  return key !== "" || batch !== undefined || expiresAt !== undefined || condition !== undefined;
}

/**
 * The lots of an arrival's units, the accepted ones first, and the lots that are left in transit. What the receipt says
 * of batch and expiry goes before what was recorded when the goods left.
 */
function lotsOf(
  { accepted, rejected = 0, batch, expiresAt }: Arrival,
  inTransit: readonly LotTaken[],
): { lots: LotTaken[]; left: LotTaken[] } {
  const quantity = accepted + rejected;
  const isNamed = (lot: LotTaken): number => Number(batch !== undefined && lot.batch === batch);
  const likeliestFirst = inTransit.toSorted((a, b) => isNamed(b) - isNamed(a));
  const all = [...likeliestFirst, { key: "", quantity }].map((lot) => ({
    ...lot,
    ...(batch !== undefined && { batch }),
    ...(expiresAt !== undefined && { expiresAt }),
  }));
  const damaged = sliceOf(all, accepted, rejected).map((lot) => ({ ...lot, condition: "damaged" as const }));
  return { lots: [...sliceOf(all, 0, accepted), ...damaged], left: sliceOf(likeliestFirst, quantity, Infinity) };
}

/** Rejected units go back to the supplier. If it will `replace` them, they are to come again. */
export function sendBack(
  inbound: Inbound,
  { lines: asked, replace }: { lines: readonly Line[]; replace: boolean },
): Edited {
  if (inbound.from !== undefined)
    throw new Problem("wrong_state", "Only a purchase has a supplier to send goods back to.");
  if (replace) refuseIfClosed(inbound);
  const lines = linesFor(inbound, asked);
  const moved = addedUp(asked).flatMap(({ sku, quantity, at }): Posting[] => {
    const line = lines.get(fold(sku));
    if (!line) return [];
    const { rejected = 0, sentBack = 0, replaced = 0 } = line;
    if (quantity > rejected - sentBack) {
      const message = `${sku}: ${toUnits(quantity)} to send back, ${toUnits(rejected - sentBack)} rejected and still here`;
      refuseIfAny("wrong_state", [fieldError(["lines", at, "quantity"], message, { sku })]);
    }
    Object.assign(line, { sentBack: sentBack + quantity, replaced: replaced + (replace ? quantity : 0) });
    const movement = {
      kind: "adjust",
      type: "supplier_return",
      sku: line.sku,
      location: inbound.to,
      quantity: -quantity,
      takes: { condition: "damaged" },
    } as const;
    return [{ movement, path: ["lines", at] }];
  });
  return { inbound: { ...inbound, lines: [...lines.values()] }, moved };
}
