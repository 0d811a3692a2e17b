import pMap from "p-map";
import { type Journal, type LevelName, ledgerEntries, ledgerOf, levelId } from "#inventory/books";
import { type AdjustmentEntry, type Level, levelIn, type SeenCondition } from "#inventory/books/rules";
import type { Shop } from "#platform/shop";
import { PARALLEL } from "#platform/table";
import { type Instant, invalid, MINUTE, type Path, type Quantity, SECOND } from "#platform/values";
import { coverOrders } from "./covered-orders.ts";
import { CountRow, type CountTime, entriesNeededFrom } from "./rules/count-row.ts";

const MINUTES_AHEAD = 5;
// How long a count waits for the stream to list the newest orders. If it gives up, it cannot cover them, and too little
// is salable until the next count.
const STREAM_WAIT_MS = 8 * SECOND;

/** Counts older than a level's latest are ignored, so one dated in the future would block all real ones. */
export function refuseIfAhead(asOf: Instant, now: Instant, path: Path = ["asOf"]): void {
  if (asOf > now + MINUTES_AHEAD * MINUTE)
    throw invalid(path, `Must not be more than ${MINUTES_AHEAD} minutes in the future`);
}

export interface Figure extends LevelName {
  quantity: Quantity;
  condition?: SeenCondition;
}

export interface Statement {
  /** When the figures were true. */
  asOf?: Instant;
  /**
   * When a count that was queued arrived. It serves as `asOf`, except that a level whose figure is the same is not
   * written.
   */
  receivedAt?: Instant;
  /** The orders whose units the figures already lack. */
  settles?: readonly string[];
}

/**
 * Works out what a command's absolute figures cover. Make one for each request, outside its retries: a count with no
 * time of its own is true as it arrives, however long it then takes to be written.
 */
export class Counting {
  readonly #statement: Statement;
  readonly #arrivedAt: Instant;
  readonly #mayWait: () => boolean;
  readonly #found = new Map<string, Level>();

  constructor(shop: Shop, statement: Statement = {}) {
    this.#statement = statement;
    this.#arrivedAt = shop.now();
    const waiting = shop.table.within(STREAM_WAIT_MS);
    this.#mayWait = () => waiting.timeLeftMs > 0;
  }

  /** The count's time if it is before this request: as stated, as received, or when an earlier try began. */
  #earlierTime({ operation }: Shop): Instant | undefined {
    const { asOf, receivedAt } = this.#statement;
    return asOf ?? receivedAt ?? (operation && operation.begunAt < this.#arrivedAt ? operation.begunAt : undefined);
  }

  #timeFor(shop: Shop, level: Level): CountTime {
    const asOf = this.#earlierTime(shop);
    if (asOf !== undefined) return { asOf, dated: this.#statement.asOf === undefined ? undefined : true };
    const found = this.#found.get(levelId(level)) ?? level;
    this.#found.set(levelId(level), found);
    return { asOf: this.#arrivedAt, found };
  }

  /** A row for each figure. The orders that they cover are revised in the journal; the counts are not yet posted. */
  async rowsFor(shop: Shop, journal: Journal, figures: readonly Figure[]): Promise<CountRow[]> {
    const asOf = this.#earlierTime(shop) ?? this.#arrivedAt;
    const { settles = [] } = this.#statement;
    refuseIfAhead(asOf, shop.now());
    const rows = figures.map(({ sku, location, quantity: figure, condition }) => {
      const level = levelIn(journal.book(sku), location);
      const time = this.#timeFor(shop, level);
      return { level, figure, condition, time, from: entriesNeededFrom(level, time) };
    });
    const entries = await laterEntries(shop, rows);
    const counted = rows.map(
      (row) => new CountRow(row.level, { ...row, entries: entries.get(levelId(row.level)) ?? [] }),
    );
    const covering = counted.filter(({ coversOrders }) => coversOrders);
    await coverOrders(shop, journal, { counted: covering, named: settles, asOf, mayWait: this.#mayWait });
    return counted;
  }
}

/** By level, the entries from each row's time on. */
async function laterEntries(
  shop: Shop,
  rows: { level: Level; from?: Instant }[],
): Promise<Map<string, AdjustmentEntry[]>> {
  const read = async ([sku, own]: [string, typeof rows]): Promise<AdjustmentEntry[]> => {
    const revisions = new Map(own.map(({ level }) => [levelId(level), level.revision]));
    const items = await shop.table.all(ledgerOf(sku, { from: Math.min(...own.map(({ from = Infinity }) => from)) }));
    return (
      items
        .flatMap((item) => ledgerEntries.read(item) ?? [])
        .filter((entry) => entry.kind === "adjustment")
        // A later entry belongs to a change that came after the level was read.
        .filter((entry) => entry.revision <= (revisions.get(levelId(entry)) ?? -1))
    );
  };
  const bySku = Map.groupBy(
    rows.filter(({ from }) => from !== undefined),
    ({ level }) => level.sku,
  );
  return Map.groupBy((await pMap(bySku, read, PARALLEL)).flat(), levelId);
}
