import { parseQuantity, sum } from "#values";

export const exact = (units) => parseQuantity(String(units));

/**
 * What callers were told, and between which ticks. A request takes effect at some moment of its span, so the spans
 * bound the units of a SKU that were free at any time. Quantities are in 1/10,000.
 */
export class History {
  #ticks = 0;
  /** `{sku, from, to, change}`: units that became free, or with a minus sign were taken. */
  changes = [];
  /** `{sku, from, to, units}`: held for a while by a large order that then failed. */
  borrowings = [];
  /** `{sku, from, to, wanted}` */
  refusals = [];
  /** `{sku, from, to, salable}` */
  readings = [];

  tick() {
    return ++this.#ticks;
  }

  /** The fewest and the most units that can have been free at a moment of the span. */
  bounds({ sku, from, to }) {
    const changes = this.changes.filter((one) => one.sku === sku && one.from <= to);
    const { certain = [], possible = [] } = Object.groupBy(changes, (one) => (one.to <= from ? "certain" : "possible"));
    const borrowed = this.borrowings.filter((one) => one.sku === sku && one.from <= to && one.to > from);
    const known = sum(certain, ({ change }) => change);
    return {
      fewest: known + sum(possible, ({ change }) => Math.min(change, 0)) - sum(borrowed, ({ units }) => units),
      most: known + sum(possible, ({ change }) => Math.max(change, 0)),
    };
  }

  free(sku) {
    return sum(this.changes, (one) => (one.sku === sku ? one.change : 0));
  }

  /** What no order of the requests within their spans could explain. */
  violations() {
    const judged = (rule, events, isBroken) =>
      events.map((event) => ({ rule, ...event, ...this.bounds(event) })).filter(isBroken);
    const afterTakings = this.changes.filter(({ change }) => change < 0).map((one) => ({ ...one, from: one.to }));
    return [
      ...judged("no oversell", afterTakings, ({ most }) => most < 0),
      ...judged("no false refusal", this.refusals, ({ wanted, fewest }) => fewest >= wanted),
      ...judged(
        "fresh reads",
        this.readings,
        ({ salable, fewest, most }) => salable < Math.max(fewest, 0) || salable > most,
      ),
    ];
  }
}
