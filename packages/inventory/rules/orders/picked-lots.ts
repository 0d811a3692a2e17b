import { type Quantity, sameName } from "#values";
import type { AdjustmentEntry, LotTaken } from "../ledger.ts";
import { hasLeft } from "./fulfillment.ts";
import type { Order } from "./order.ts";

/** The units of `lots` that come after the first `skip`, up to `quantity` of them. */
export function sliceOfLots(lots: readonly LotTaken[], skip: Quantity, quantity: Quantity): LotTaken[] {
  let end = 0;
  return lots.flatMap((lot) => {
    const start = end;
    end += lot.quantity;
    const within = Math.min(end, skip + quantity) - Math.max(start, skip);
    return within > 0 ? [{ ...lot, quantity: within }] : [];
  });
}

/** Notes on the fulfillments that have just left which lots `entries` took for them, so that a return knows. */
export function withPickedLots(before: Order, after: Order, entries: readonly AdjustmentEntry[]): Order {
  const picks = entries.filter(({ type, lots }) => type === "sell" && lots);
  if (picks.length === 0) return after;
  const goneBefore = new Set(before.fulfillments.filter(hasLeft).map(({ id }) => id));
  const bySku = Map.groupBy(picks, ({ sku }) => sku);
  const handedOut = new Map<AdjustmentEntry, Quantity>();

  const fulfillments = after.fulfillments.map((fulfillment) => {
    if (!hasLeft(fulfillment) || goneBefore.has(fulfillment.id)) return fulfillment;
    const lines = fulfillment.lines.map((line) => {
      const entry = bySku.get(line.sku)?.find(({ location }) => sameName(location, fulfillment.location));
      if (!entry?.lots) return line;
      const skip = handedOut.get(entry) ?? 0;
      handedOut.set(entry, skip + line.quantity);
      const taken = entry.lots.map((lot) => ({ ...lot, quantity: -lot.quantity }));
      return { ...line, lots: sliceOfLots(taken, skip, line.quantity) };
    });
    return { ...fulfillment, lines };
  });
  return { ...after, fulfillments };
}
