import { bookOf, loadBooks } from "#inventory/books";
import { type Book, holdsNoStock, levelIn, type SeenCondition } from "#inventory/books/rules";
import { refuseIfAhead } from "#inventory/erp";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import type { Item } from "#platform/table";
import { DAY, type FieldError, fieldError, fold, type Instant, type Quantity, refuseIfAny } from "#platform/values";
import { changeStocktake, type StocktakeCommand, spellingsOf } from "./change.ts";
import { tallyRecords } from "./records.ts";
import { addedUpTallies, type Tally } from "./rules/lines.ts";
import { isIn, type Stocktake } from "./rules/stocktake.ts";

// Sheets may be typed in days after they were filled. An earlier time is more likely a scanner's wrong clock.
const DAYS_BEFORE = 7;

interface NamedLine {
  sku: string;
  storageLocation?: string;
  condition?: SeenCondition;
}

interface NewLine extends NamedLine {
  quantity: Quantity;
  add?: boolean;
  countedAt?: Instant;
}

export function countLines(shop: Shop, command: StocktakeCommand & { lines: NewLine[] }): Promise<Outcome<Stocktake>> {
  const { lines } = command;
  // Outside the retries: a line with no time of its own was counted as it arrived.
  const arrivedAt = shop.now();
  return changeStocktake(shop, { type: "lines", command }, async (shop, stocktake, { actor }) => {
    const { location } = stocktake;
    const named = lines.flatMap(({ storageLocation: code }, at) =>
      code ? { code, path: ["lines", at, "storageLocation"] } : [],
    );
    const wanted = lines.map(({ sku }) => ({ sku, locations: [location] }));
    const [books, shelves] = await Promise.all([loadBooks(shop, wanted), spellingsOf(shop, location, named)]);
    const faultsOf = checkerFor(stocktake);
    refuseIfAny(
      "invalid",
      lines.flatMap((line, at) => faultsOf(line, bookOf(books, line.sku), at)),
    );
    const tallies = lines.map(({ storageLocation, condition = "sellable", countedAt = arrivedAt, ...line }, at) => {
      refuseIfAhead(countedAt, arrivedAt, ["lines", at, "countedAt"]);
      const book = bookOf(books, line.sku);
      const tally: Tally = {
        action: line.add ? "add" : "set",
        storageLocation: storageLocation && shelves.get(fold(storageLocation)),
        condition,
        quantity: line.quantity,
        at: Math.min(countedAt, arrivedAt),
        levelRevision: levelIn(book, location).revision,
        actor,
      };
      return { sku: book.position.sku, tally };
    });
    return { records: recordsOf(stocktake, tallies) };
  });
}

/** A line that is removed has not been counted. What was said of it until now no longer counts, however late it comes. */
export function removeLines(
  shop: Shop,
  command: StocktakeCommand & { lines: NamedLine[] },
): Promise<Outcome<Stocktake>> {
  return changeStocktake(shop, { type: "removal", command }, (_, stocktake, { actor, at }) => {
    const tallies = command.lines.map(({ sku, storageLocation, condition = "sellable" }) => ({
      sku,
      tally: { action: "remove" as const, storageLocation, condition, quantity: 0, at, levelRevision: 0, actor },
    }));
    return { records: recordsOf(stocktake, tallies) };
  });
}

function recordsOf({ id, revision }: Stocktake, tallies: readonly { sku: string; tally: Tally }[]): Item[] {
  return [...Map.groupBy(tallies, ({ sku }) => fold(sku))].map(([key, own]) =>
    tallyRecords.item({
      stocktakeId: id,
      sku: own[0]?.sku ?? key,
      since: revision + 1,
      tallies: addedUpTallies(own.map(({ tally }) => tally)),
    }),
  );
}

function checkerFor({
  skus,
  storageLocations,
  createdAt,
}: Stocktake): (line: NewLine, book: Book, at: number) => FieldError[] {
  const [hasSku, hasShelf] = [isIn(skus), isIn(storageLocations)];
  return ({ sku, storageLocation = "", quantity, add, countedAt = createdAt }, { position }, at) => {
    const faults = {
      sku: position.kit ? holdsNoStock(sku) : !hasSku(sku) && `The stocktake is not of ${sku}`,
      storageLocation: !hasShelf(storageLocation) && "Must be one of the stocktake's storage locations",
      quantity: quantity < 0 && !add && "Must not be negative, unless it is added",
      countedAt:
        countedAt < createdAt - DAYS_BEFORE * DAY &&
        `Must not be more than ${DAYS_BEFORE} days before the stocktake was opened`,
    };
    return Object.entries(faults).flatMap(([field, fault]) =>
      fault ? fieldError(["lines", at, field], fault, { sku }) : [],
    );
  };
}
