import {
  type AdjustmentEntry,
  canSell,
  coveredUnits,
  inPickingOrder,
  type Level,
  lotsOf,
  NO_SHELF,
  type PlacedUnits,
  placeOf,
  placesIn,
  placesOf,
  type SeenCondition,
  type Site,
  sliceOf,
} from "#inventory/books/rules";
import { movedBy } from "#inventory/erp/rules";
import { hasLeft, isUnpacked, managedOf, type Order, partsOf, quantityAt } from "#inventory/orders/rules";
import { type Instant, type Quantity, sum } from "#platform/values";
import type { Moment } from "./lines.ts";

export interface Evidence {
  level: Level;
  site: Site;
  /** The level's, since before the first line was counted. */
  entries: readonly AdjustmentEntry[];
  /** Each order that may have had units at the level since then, with its revisions from the latest back. */
  orders: readonly (readonly Order[])[];
}

/** What the books know of one condition's units on a level's shelves, at any moment since counting began. */
export class History {
  readonly #evidence: Evidence;
  readonly #condition: SeenCondition;

  constructor(evidence: Evidence, condition: SeenCondition) {
    this.#evidence = evidence;
    this.#condition = condition;
  }

  get now(): Moment {
    const { level, site } = this.#evidence;
    return { at: Math.max(site.now, level.updatedAt), levelRevision: level.revision };
  }

  /** Every shelf that has had such units meanwhile. */
  get shelves(): string[] {
    const { level, entries } = this.#evidence;
    const places = [...placesIn(level), ...entries.flatMap(placesOf)];
    const own = places.filter(({ condition, quantity }) => condition === this.#condition && quantity !== 0);
    return [...new Set([NO_SHELF, ...own.map(({ shelf }) => shelf)])];
  }

  /**
   * What someone should have found on these shelves: what the books have now, less what has moved since. What another
   * count has corrected meanwhile is no movement, so the same loss is never booked twice.
   */
  onShelves(shelves: readonly string[], moment: Moment): Quantity {
    const booked = this.#within(shelves, placesIn(this.#evidence.level));
    const moved = sum(this.#after(moment), (entry) => this.#movedBy(entry, shelves, moment));
    const covered = shelves.includes(NO_SHELF) ? this.#covered(moment.at) : 0;
    return booked - moved + covered - this.packedFrom(shelves, moment);
  }

  /** What came onto the shelves between two moments. A command's entries count as one, since they may cancel out. */
  arrivals(shelves: readonly string[], from: Moment, until: Moment): Quantity {
    const between = this.#after(from).filter((entry) => !isAfter(entry, until));
    return sum(Map.groupBy(between, ({ at, commandId }) => `${at} ${commandId}`).values(), (ofCommand) =>
      Math.max(
        0,
        sum(ofCommand, (entry) => this.#movedBy(entry, shelves, from)),
      ),
    );
  }

  /** Packed units are on hand and on no shelf. They are of the lots that have since left, or that would be picked. */
  packedFrom(shelves: readonly string[], moment: Moment): Quantity {
    if (this.#condition !== "sellable") return 0;
    const { level, site, orders } = this.#evidence;
    const later = Map.groupBy(this.#after(moment), ({ type, orderId }) => type === "sell" && orderId);
    const packed = orders.flatMap((revisions) => {
      const order = revisionAt(revisions, moment.at);
      return order ? { quantity: packedAt(level, order), shipments: later.get(order.id) ?? [] } : [];
    });
    const gone = packed.flatMap(({ quantity, shipments }) => {
      const places = shipments.flatMap(placesOf).map((place) => ({ ...place, quantity: -place.quantity }));
      return sliceOf(places, 0, quantity);
    });
    const total = sum(packed, ({ quantity }) => quantity);
    const next = inPickingOrder(lotsOf(level)).filter((lot) => lot.quantity > 0 && canSell(lot, site));
    const unknown: PlacedUnits = { shelf: NO_SHELF, condition: "sellable", quantity: total };
    return this.#within(shelves, sliceOf([...gone, ...next.map(placeOf), unknown], 0, total));
  }

  /** Whether all these shelves have been counted again since, and that count is in the books. */
  isRecounted(shelves: readonly string[], moment: Moment): boolean {
    const { level, entries } = this.#evidence;
    if (this.#condition === "sellable" && (level.counted?.asOf ?? 0) > moment.at) return true;
    return entries.some((entry) => {
      const { type, asOf = type === "removal" ? entry.at : -Infinity, condition = this.#condition } = entry;
      // A stocktake is posted later than it was counted, so its entry's place in the ledger breaks no tie.
      const isNewer = asOf > moment.at || (asOf === moment.at && !entry.stocktakeId && isAfter(entry, moment));
      return isNewer && condition === this.#condition && shelves.every((one) => entry.shelves?.includes(one) ?? true);
    });
  }

  /** An ERP's count takes ordered units off the books before they leave. Until they are packed, they are on a shelf. */
  #covered(at: Instant): Quantity {
    if (this.#condition !== "sellable") return 0;
    const { level, orders } = this.#evidence;
    return sum(orders, (revisions) => {
      const then = revisionAt(revisions, at);
      return then ? Math.max(coveredAt(level, then), coveredAt(level, revisions[0] ?? then)) : 0;
    });
  }

  #after(moment: Moment): AdjustmentEntry[] {
    return this.#evidence.entries.filter((entry) => isAfter(entry, moment));
  }

  #movedBy(entry: AdjustmentEntry, shelves: readonly string[], { at }: Moment): Quantity {
    return movedBy(entry, { asOf: at, condition: this.#condition, shelves });
  }

  #within(shelves: readonly string[], places: readonly PlacedUnits[]): Quantity {
    return sum(places, ({ condition, shelf, quantity }) =>
      condition === this.#condition && shelves.includes(shelf) ? quantity : 0,
    );
  }
}

function isAfter({ at, revision }: AdjustmentEntry, moment: Moment): boolean {
  return at > moment.at || revision > moment.levelRevision;
}

function revisionAt(revisions: readonly Order[], at: Instant): Order | undefined {
  return revisions.find(({ change }) => change.at <= at);
}

function packedAt({ sku, location }: Level, order: Order): Quantity {
  const line = order.lines.find((one) => one.sku === sku);
  if (!line) return 0;
  const parts = partsOf(order).get(sku) ?? [];
  const packed = sum(parts, ({ fulfillment, units }) =>
    fulfillment.location === location && !hasLeft(fulfillment) && !isUnpacked(fulfillment) ? units.quantity : 0,
  );
  return Math.min(packed, quantityAt(managedOf(line, parts).waiting, location));
}

function coveredAt(level: Level, { lines }: Order): Quantity {
  const { acknowledged = [] } = lines.find(({ sku }) => sku === level.sku) ?? {};
  return coveredUnits(
    level,
    acknowledged.filter(({ location }) => location === level.location),
  );
}
