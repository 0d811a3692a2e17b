import { type FieldError, fieldError, fold, MAX_QUANTITY, refuseIfAny, sum, toUnits } from "#values";
import { drawsFor } from "../allocations/draws.ts";
import { breachOf } from "../quantity-rules.ts";
import type { Salability } from "../salable.ts";
import type { Line, OrderLine } from "./order.ts";

/** One line for each SKU, with the place of its first mention. */
export function addedUp(lines: readonly Line[]): (Line & { at: number })[] {
  const bySku = Map.groupBy(lines.entries(), ([, { sku }]) => fold(sku));
  const totals = [...bySku.values()].flatMap((group) =>
    group.slice(0, 1).map(([at, { sku }]) => ({ sku, at, quantity: sum(group, ([, line]) => line.quantity) })),
  );
  const excessive = totals.filter(({ quantity }) => quantity > MAX_QUANTITY);
  const message = `The lines of this SKU add up to more than ${toUnits(MAX_QUANTITY)}`;
  refuseIfAny(
    "invalid",
    excessive.map(({ at }) => fieldError(["lines", at, "quantity"], message)),
  );
  return totals;
}

/** The lines of a new order. Refuses quantities that break a rule; whether there is enough is for the books to say. */
export function orderLines(
  lines: readonly Line[],
  salabilityOf: (sku: string) => Salability,
  reserve = true,
): OrderLine[] {
  const breaches: FieldError[] = [];
  const ordered = addedUp(lines).map(({ sku: asked, quantity, at }): OrderLine => {
    const salability = salabilityOf(asked);
    const { sku, settings } = salability;
    const breach = breachOf(quantity, settings);
    if (breach)
      breaches.push(
        fieldError(["lines", at, "quantity"], breach.message, { sku, rule: breach.rule, nearest: breach.nearest }),
      );
    const line: OrderLine = { sku, quantity, ...(settings.decimalQty && { decimal: true }) };
    if (!settings.manageStock || !reserve) return { ...line, unmanaged: true };
    const backordered = quantity - salability.onShelf;
    return { ...line, ...(backordered > 0 && { backordered }), ...drawsFor(quantity, salability) };
  });
  refuseIfAny("quantity_rule", breaches);
  return ordered;
}
