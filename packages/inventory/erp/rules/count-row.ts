import {
  type Acknowledged,
  type AdjustmentEntry,
  countableIn,
  isOfPart,
  type Level,
  missingBy,
  placesOf,
  type SeenCondition,
  type Stocktake,
  settledUpTo,
} from "#inventory/books/rules";
import { type Instant, MINUTE, type Quantity, sum } from "#platform/values";

/** When a count was true. */
export interface CountTime {
  asOf: Instant;
  /** The sender stated that time. */
  dated?: true;
  /** For a count of this moment: the level as it was when the count arrived. */
  found?: Level;
}

/** Whether the level has had a newer absolute figure. */
export function isOutdated({ counted }: Level, { asOf, found }: CountTime): boolean {
  return counted !== undefined && asOf < counted.asOf && (!found || counted.asOf !== found.counted?.asOf);
}

/** The time from which a level's entries bear on a count. Undefined if none can. */
export function entriesNeededFrom(level: Level, time: CountTime): Instant | undefined {
  const { asOf, found } = time;
  if (isOutdated(level, time)) return level.counted?.asOf;
  // A large operation's entries carry the time at which it began.
  if (found) return level.revision > found.revision ? asOf - MINUTE : undefined;
  return (level.latestAt ?? level.updatedAt) > asOf ? asOf : undefined;
}

/** Units of an order that left after the count was true, and how many of them it lacks already. */
export interface LaterShipment {
  orderId: string;
  revision: number;
  quantity: Quantity;
  covered: Quantity;
}

/**
 * One row of a count: works out the level's new on hand, and which ordered units the count covers. Movements since the
 * count was true are added to its figure, except for shipments that the figure already lacks.
 *
 * A count of 10 as of 09:00, with 3 received at 09:30, gives 13. If 2 also shipped at 09:45 it gives 11, or still 13 if
 * the ERP had acknowledged those 2 by 09:00.
 */
export class CountRow {
  readonly level: Level;
  /** The figure is of the units in this condition alone. */
  readonly condition?: SeenCondition;
  readonly shipments: LaterShipment[];
  /** A row older than the level's latest count changes no figure. That later count covers the orders that it names. */
  readonly isOutdated: boolean;
  /** Not all the open orders could be seen. */
  isBlind = false;
  readonly #time: CountTime;
  readonly #through: Instant | undefined;
  /**
   * The open units that it covers order by order. `#settles` has those that their time of acknowledgement does not
   * cover.
   */
  readonly #named: Acknowledged[] = [];
  readonly #settles: Acknowledged[] = [];
  /** The units of the fall that are put down to orders that have since given them up. */
  #givenUp = 0;
  /** On hand after the count, were it to lack none of `shipments`. */
  readonly #base: Quantity;

  constructor(
    level: Level,
    row: { figure: Quantity; condition?: SeenCondition; time: CountTime; entries: readonly AdjustmentEntry[] },
  ) {
    const { figure, condition, time, entries } = row;
    this.level = level;
    this.condition = condition;
    // The level remembers its last count of the units that could sell. One of another condition is only in the ledger.
    const ofCondition = this.coversOrders ? [] : entries.filter((entry) => entry.condition === condition);
    const newer = ofCondition.findLast((entry) => (entry.asOf ?? -Infinity) > time.asOf);
    this.isOutdated = newer !== undefined || isOutdated(level, time);
    const { asOf, found } = this.isOutdated ? { asOf: (newer ?? level.counted)?.asOf, found: undefined } : time;
    this.#time = { ...time, asOf: asOf ?? time.asOf };
    const through = Math.max(this.#time.asOf, found?.acknowledged?.at(-1)?.until ?? 0);
    this.#through = this.isOutdated || !this.coversOrders ? undefined : through;

    const later = entries.filter((entry) => (found ? entry.revision > found.revision : entry.at > this.#time.asOf));
    const known = new Map(level.counted?.shipments);
    this.shipments = later.flatMap(({ type, orderId, revision, quantity, acknowledged = [] }) => {
      if (type !== "sell" || orderId === undefined || !this.coversOrders) return [];
      const booked = sum(acknowledged, (units) => (units.at <= through ? units.quantity : 0));
      return { orderId, revision, quantity: -quantity, covered: Math.max(booked, known.get(revision) ?? 0) };
    });
    const uncounted = condition ? level.onHand - countableIn(level, condition) : 0;
    const moved = sum(later, (entry) => movedBy(entry, { asOf: time.asOf, condition }));
    this.#base = this.isOutdated ? level.onHand - this.#shippedAndCovered : figure + uncounted + moved;
  }

  /** Orders have only sellable units, so a count of another condition says nothing of them. */
  get coversOrders(): boolean {
    return this.condition === undefined || this.condition === "sellable";
  }

  get #shippedAndCovered(): Quantity {
    return sum(this.shipments, ({ covered }) => covered);
  }

  get onHand(): Quantity {
    return this.#base + this.#shippedAndCovered;
  }

  /** The open units that it covers, and no earlier count did. */
  get #coveredOpen(): Quantity {
    const byTime = this.level.bound - settledUpTo(this.level, this.#through ?? -Infinity).bound;
    return byTime + sum(this.#settles, ({ quantity }) => quantity);
  }

  /** All the units that it newly covers, open or shipped. */
  get settled(): Quantity {
    const known = new Map(this.level.counted?.shipments);
    return this.#coveredOpen + sum(this.shipments, ({ revision, covered }) => covered - (known.get(revision) ?? 0));
  }

  /** How far the figure has fallen beyond all that it covers so far, and the units known to be missing. Below zero, it has risen. */
  get #fall(): Quantity {
    const fall = this.level.onHand - this.onHand - this.#coveredOpen;
    return fall > 0 ? Math.max(0, fall - missingBy(this.level, this.#time.asOf) - this.#givenUp) : fall;
  }

  /**
   * How much of the fall an order placed at `placedAt` could account for. An earlier count's unexplained fall is
   * included in two cases: this count names the order and has not fallen further, or the earlier one could not see all
   * open orders.
   */
  fallFor(placedAt: Instant, how: "named" | "inferred"): Quantity {
    const earlier = this.level.counted?.unexplained;
    const stands = earlier && placedAt <= earlier.asOf && (earlier.blind || (how === "named" && this.#fall <= 0));
    return Math.max(0, this.#fall + (stands ? earlier.quantity : 0));
  }

  /** Whether the level's own record of acknowledgements has the count cover these units. */
  #coversByTime({ at }: Acknowledged): boolean {
    const batch = this.level.acknowledged?.find(({ until }) => until >= at);
    return batch !== undefined && batch.until <= (this.#through ?? -Infinity);
  }

  /** `isNew` units were acknowledged by the count itself, after it read the level. */
  cover({ quantity, at }: Acknowledged, isNew: boolean): void {
    this.#named.push({ quantity, at });
    if (isNew || !this.#coversByTime({ quantity, at })) this.#settles.push({ quantity, at });
  }

  /** Keeps up to `most` units of the fall from covering any further order. */
  giveUp(most: Quantity): void {
    this.#givenUp += Math.max(0, Math.min(most, this.#fall));
  }

  /** Covers up to `most` of an order's units that have shipped since, and says how many it newly did. */
  coverShipped(orderId: string, most: Quantity): Quantity {
    let left = most;
    for (const shipment of this.shipments.filter((one) => one.orderId === orderId)) {
      const more = Math.max(0, Math.min(left, shipment.quantity - shipment.covered));
      shipment.covered += more;
      left -= more;
    }
    return most - left;
  }

  get stocktake(): Stocktake {
    const { asOf, dated } = this.#time;
    const shipments = this.shipments.flatMap(({ revision, covered }): [number, Quantity][] =>
      covered > 0 ? [[revision, covered]] : [],
    );
    return {
      asOf,
      dated,
      condition: this.condition === "sellable" ? this.condition : undefined,
      through: this.#through,
      settles: this.#named.length > 0 ? this.#named : undefined,
      shipments: shipments.length > 0 ? shipments : undefined,
      unexplained: this.#unexplained,
    };
  }

  get #unexplained(): Stocktake["unexplained"] {
    const { lots, ...earlier } = this.level.counted?.unexplained ?? { asOf: 0, quantity: 0, lots: undefined };
    const blind = this.isBlind ? true : undefined;
    if (this.#fall <= 0)
      return earlier.quantity + this.#fall > 0 ? { ...earlier, quantity: earlier.quantity + this.#fall } : undefined;
    const stillBlind = blind && "blind" in earlier && earlier.blind ? earlier.quantity : 0;
    return { asOf: this.#time.asOf, quantity: this.#fall + stillBlind, blind };
  }
}

/** What an entry adds to a figure that was true before it. One absolute figure is never added to another. */
export function movedBy(
  entry: AdjustmentEntry,
  figure: { asOf: Instant; condition?: SeenCondition; shelves?: readonly string[] },
): Quantity {
  const { type, asOf, isEdit } = entry;
  const isLaterPart = asOf !== undefined && asOf > figure.asOf && isOfPart(entry);
  if ((asOf !== undefined && !isLaterPart) || type === "removal") return 0;
  const quantity = sum(placesOf(entry), ({ condition, shelf, quantity }) =>
    condition === (figure.condition ?? condition) && (figure.shelves?.includes(shelf) ?? true) ? quantity : 0,
  );
  // A rise from a lot edit, a repair or a count of a part may be goods that the figure already included, so only a fall
  // is applied.
  return isEdit || isLaterPart || type === "repair" ? Math.min(0, quantity) : quantity;
}
