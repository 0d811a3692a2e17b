import { type MovementOf, NO_SHELF, SEEN_CONDITIONS, type SeenCondition, shelfOf } from "#inventory/books/rules";
import { fold, type Instant, type Quantity, sum } from "#platform/values";
import { type Evidence, History } from "./history.ts";
import { byTime, type CountedLine, type Moment } from "./lines.ts";
import type { Stocktake } from "./stocktake.ts";

/** How a SKU's lines of one condition compare with the books. */
export interface Variance {
  sku: string;
  condition: SeenCondition;
  counted: Quantity;
  expected: Quantity;
  variance: Quantity;
  packed: Quantity;
  /** Absent if no one counted it, and a full stocktake takes it for zero. */
  countedAt?: Instant;
  uncertain: boolean;
  superseded: boolean;
}

export interface Finding {
  variance: Variance;
  movement?: MovementOf<"variance">;
}

interface Period {
  first: Moment;
  last: Moment;
}

/** Shelves that are compared together: one that has a line, or all the others that the stocktake speaks for. */
interface Part extends Period {
  storageLocation?: string;
  shelves: string[];
  counted: Quantity;
  expected: Quantity;
  isUncertain: boolean;
}

export function findingsOf(stocktake: Stocktake, lines: readonly CountedLine[], evidence: Evidence): Finding[] {
  return SEEN_CONDITIONS.flatMap((condition): Finding[] => {
    const own = lines.filter((line) => line.condition === condition);
    const isFull = stocktake.full && condition === "sellable";
    if (own.length === 0 && !isFull) return [];
    const history = new History(evidence, condition);
    const parts = own[0]
      ? countedParts({ ...stocktake, full: isFull }, own, history)
      : uncountedPart(stocktake, history);
    if (parts.length === 0) return [];

    const { sku, location } = evidence.level;
    const standing = parts.filter(({ shelves, last }) => !history.isRecounted(shelves, last));
    const differences = standing.map(({ storageLocation, counted, expected }) => ({
      storageLocation,
      quantity: counted - expected,
    }));
    const { first, last } = periodOf(parts);
    const shelves = standing.flatMap((part) => part.shelves);
    const isWhole = !stocktake.storageLocations && history.shelves.every((shelf) => shelves.includes(shelf));
    const variance = {
      sku,
      condition,
      counted: sum(parts, ({ counted }) => counted),
      expected: sum(parts, ({ expected }) => expected),
      variance: sum(differences, ({ quantity }) => quantity),
      packed: sum(parts, (part) => history.packedFrom(part.shelves, part.first)),
      countedAt: own[0] && last.at,
      uncertain: standing.some(({ isUncertain }) => isUncertain),
      superseded: standing.length === 0,
    };
    const what = { sku, location, condition, asOf: first.at, shelves: isWhole ? undefined : shelves, differences };
    return [{ variance, movement: standing[0] && { kind: "variance", type: "stocktake", ...what } }];
  });
}

function periodOf(periods: readonly Period[]): Period {
  const moments = periods.flatMap(({ first, last }) => [first, last]).sort(byTime);
  return { first: moments[0] as Moment, last: moments.at(-1) as Moment };
}

/**
 * Goods may move while shelves are being counted, and nothing says whether the counter had passed them. So the books
 * expect the most that could have been seen, and the part is marked as uncertain.
 */
function compared(history: History, shelves: string[], { first, last }: Period, line?: CountedLine): Part {
  const [before, after] = [history.onShelves(shelves, first), history.onShelves(shelves, last)];
  const arrivals = history.arrivals(shelves, first, last);
  const { storageLocation, quantity: counted = 0 } = line ?? {};
  const expected = Math.max(before + arrivals, after);
  return { storageLocation, shelves, first, last, counted, expected, isUncertain: before !== after || arrivals > 0 };
}

function countedParts({ storageLocations, full }: Stocktake, lines: readonly CountedLine[], history: History): Part[] {
  const period = periodOf(lines);
  const own = lines.flatMap((line) => (line.storageLocation ? compared(history, [shelfOf(line)], line, line) : []));
  const others = (storageLocations?.map(fold) ?? history.shelves).filter(
    (shelf) => !own.some(({ shelves }) => shelves.includes(shelf)),
  );
  const unshelved = compared(history, [NO_SHELF], period);
  if (storageLocations) {
    const rest = full && others[0] ? [compared(history, others, period)] : [];
    return [...withUnshelvedFound(own, unshelved.expected).parts, ...rest];
  }

  // Units of no known shelf may be on any, so every line speaks for them. A line that names no shelf speaks for all
  // shelves that have none.
  const line = lines.find(({ storageLocation }) => storageLocation === undefined);
  const restPeriod = line && unshelved.expected === 0 ? line : period;
  const rest = compared(history, line || full ? others : [NO_SHELF], restPeriod, line);
  const { parts, found } = withUnshelvedFound(own, Math.min(unshelved.expected, rest.expected - rest.counted));
  return [...parts, { ...rest, expected: rest.expected - found }];
}

/** What a shelf has beyond the books is first taken to be units that the books have on no shelf, up to `most`. */
function withUnshelvedFound(own: readonly Part[], most: Quantity): { parts: Part[]; found: Quantity } {
  let found = 0;
  const parts = own.map((part) => {
    const here = Math.max(0, Math.min(part.counted - part.expected, most - found));
    found += here;
    return { ...part, expected: part.expected + here };
  });
  return { parts, found };
}

/** A full stocktake writes off what no one counted, but for what has arrived since it was opened. */
function uncountedPart({ storageLocations, createdAt }: Stocktake, history: History): Part[] {
  const shelves = storageLocations?.map(fold) ?? history.shelves;
  const opening = { at: createdAt, levelRevision: history.now.levelRevision };
  const there = history.onShelves(shelves, history.now);
  const arrivals = history.arrivals(shelves, opening, history.now);
  const expected = Math.min(there, Math.max(0, there - arrivals));
  return expected === 0 ? [] : [{ shelves, first: opening, last: opening, counted: 0, expected, isUncertain: false }];
}
