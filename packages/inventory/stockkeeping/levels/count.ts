import { type BulkCommand, changeLevels, type Journal, type LevelName, locationIn, wantedFor } from "#inventory/books";
import { countChanges, levelIn, type SeenCondition } from "#inventory/books/rules";
import { Counting, type CountRow, type Statement } from "#inventory/erp";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { joinKey } from "#platform/table";
import { fieldError, fold, type Instant, type Path, type Quantity, sum, toUnits } from "#platform/values";

export interface Count extends BulkCommand, Statement {
  counts: {
    sku: string;
    location: string;
    quantity: Quantity;
    condition?: SeenCondition;
    inStock?: boolean;
    expectedOnHand?: Quantity;
  }[];
}

export interface CountSummary {
  id?: string;
  created: number;
  updated: number;
  unchanged: number;
  /** How many units of orders the count newly covered. */
  settled?: Quantity;
  /** How many rows were older than their level's last count, and which levels have the newer one. */
  ignored: number;
  newer?: (LevelName & { asOf: Instant })[];
}

type Row = Count["counts"][number] & { at: number };

/** A feed is a file or a vendor's API, whose figures have often been read from the books just before. */
export function count(
  shop: Shop,
  command: Count,
  { isFeed = false }: { isFeed?: boolean } = {},
): Promise<Outcome<CountSummary>> {
  const counting = new Counting(shop, command);
  return changeLevels(shop, { kind: "count", command, wanted: wantedFor(command.counts) }, async (journal, shop) => {
    const rows = rowsOf(journal, command);
    const counted = await counting.rowsFor(shop, journal, rows);
    const summary = { id: command.id, created: 0, updated: 0, unchanged: 0, ignored: 0 };
    const newer: CountSummary["newer"] = [];
    for (const [index, countRow] of counted.entries()) {
      const { sku, location, inStock, at } = rows[index] as Row;
      const path = ["counts", at, "quantity"];
      const { level, isOutdated, onHand: quantity, stocktake } = countRow;
      const movement = {
        kind: "count",
        sku,
        location,
        quantity,
        inStock: isOutdated ? undefined : inStock,
        stocktake: isFeed && quantity === level.onHand ? { ...stocktake, keepsMissing: true as const } : stocktake,
      } as const;
      if (isOutdated) newer.push({ sku, location, asOf: stocktake.asOf });
      summary[
        isOutdated ? "ignored" : !level.held ? "created" : countChanges(level, movement) ? "updated" : "unchanged"
      ]++;
      if (!countRow.coversOrders) postPart(journal, countRow, { inStock, path });
      else if (!isOutdated || countRow.settled > 0) journal.post(movement, path);
    }
    return { ...summary, settled: sum(counted, ({ settled }) => settled), ...(newer[0] && { newer }) };
  });
}

/** A count of units that do not sell. It is booked as a difference, since another row may have changed the level. */
function postPart(journal: Journal, row: CountRow, { inStock, path }: { inStock?: boolean; path: Path }): void {
  const { level, condition, onHand, isOutdated, stocktake } = row;
  const { sku, location } = level;
  const quantity = onHand - level.onHand;
  if (isOutdated || condition === undefined) return;
  if (quantity !== 0 || stocktake.dated || !level.held) {
    const { asOf } = stocktake;
    journal.post(
      { kind: "variance", sku, location, type: "count", condition, asOf, differences: [{ quantity }] },
      path,
    );
  }
  journal.post({ kind: "amend", sku, location, inStock });
}

/** The rows that set on hand come before those that change it by a difference. */
function rowsOf(journal: Journal, { counts }: Count): Row[] {
  const earlier = new Map<string, Row[]>();
  const rows = counts.flatMap(({ sku, condition, expectedOnHand, ...row }, at) => {
    const location = locationIn(journal, row.location, ["counts", at, "location"]);
    if (location === undefined) return [];
    const levelName = joinKey(fold(sku), location);
    const ofLevel = earlier.get(levelName) ?? [];
    const twin = ofLevel.find((other) => !condition || !other.condition || other.condition === condition);
    if (twin) {
      journal.refuse("invalid", fieldError(["counts", at], `Counts the same level as counts[${twin.at}]`));
      return [];
    }
    const checked = { ...row, sku: journal.book(sku).position.sku, location, condition, at };
    if (isUnsellable(checked) && row.quantity < 0)
      journal.refuse("invalid", fieldError(["counts", at, "quantity"], `Must not be negative for ${condition}`));
    const { onHand } = levelIn(journal.book(sku), location);
    if (expectedOnHand !== undefined && expectedOnHand !== onHand) {
      const facts = { sku: checked.sku, onHand: toUnits(onHand) };
      journal.refuse(
        "stale_version",
        fieldError(["counts", at, "expectedOnHand"], `On hand is now ${facts.onHand}`, facts),
      );
    }
    earlier.set(levelName, [...ofLevel, checked]);
    return checked;
  });
  return rows.sort((a, b) => Number(isUnsellable(a)) - Number(isUnsellable(b)));
}

function isUnsellable({ condition = "sellable" }: Row): boolean {
  return condition !== "sellable";
}
