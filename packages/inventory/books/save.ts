import { jobItem } from "#jobs";
import { atMost, type Condition, equals, isNew, type Write } from "#table";
import { digest, type Instant, sum } from "#values";
import { LAPSE_JOB } from "../network/refresh-request.ts";
import type { Book } from "../rules/book.ts";
import type { Pool, Position } from "../rules/position.ts";
import { ledgerEntries } from "./ledger-records.ts";
import { levels } from "./level-records.ts";
import type { OpenedBook } from "./load.ts";
import {
  dataOf,
  POSITION,
  positionKey,
  type StoredPosition,
  skuDirectory,
  tallyAttributes,
} from "./position-records.ts";

// Fresh terms start `taken` again, long before it could lose a digit.
const MAX_TAKEN = 2 ** 52;

/** The writes that turn a book as it was opened into `after`, each guarded by what the change relied on. */
export function saveBook({ book: before, stored }: OpenedBook, after: Book, at: Instant): Write[] {
  const changedLevels = [...after.levels].filter(([code, level]) => before.levels.get(code) !== level);
  const { sku, validUntil } = after.position;
  const needsWaking = validUntil !== undefined && validUntil !== stored?.position.validUntil;
  return [
    savePosition(stored, after, at),
    ...(needsWaking ? [{ put: jobItem(LAPSE_JOB, { payload: { sku }, now: at, availableAt: validUntil }) }] : []),
    ...(stored ? [] : [{ put: skuDirectory.item({ sku }) }]),
    ...changedLevels.map(([code, level]) => levels.save(level, before.levels.get(code))),
    ...after.newEntries.map((entry) => ledgerEntries.save(entry)),
  ];
}

/**
 * Reservations are added to, never overwritten, and an order asks only that its terms still stand and that others
 * have taken no more than its slack. So orders for a well-stocked SKU do not invalidate each other.
 */
function savePosition(stored: StoredPosition | undefined, { position, slack }: Book, changedAt: Instant): Write {
  const update = positionKey(position.sku);
  const data = dataOf(position);
  if (!stored) {
    return {
      update,
      set: { type: POSITION, data, changedAt, revision: 1, terms: 1, taken: 0, version: 1 },
      when: isNew,
    };
  }

  const { guards, position: old } = stored;
  const [oldTallies, tallies] = [tallyAttributes(old), tallyAttributes(position)];
  const changes = [...tallies]
    .map(([name, value]) => [name, value - (oldTallies.get(name) ?? 0)])
    .filter(([, change]) => change !== 0);
  const counters = { ...Object.fromEntries(changes), entries: position.entries - old.entries, version: 1 };
  const taken = sum(Object.entries(position.reserved), ([stock, reserved]) =>
    Math.max(0, reserved - (old.reserved[Number(stock)] ?? 0)),
  );
  const withinSlack: Condition[] = slack === Infinity ? [] : [atMost("taken", guards.taken + slack)];

  const renewsTerms = guards.taken > MAX_TAKEN || isTighter(old, position);
  if (!renewsTerms && !supplyDiffers(old, position)) {
    const when =
      slack === Infinity ? equals("type", POSITION) : { all: [equals("terms", guards.terms), ...withinSlack] };
    return { update, set: { changedAt }, add: { ...counters, taken }, when };
  }
  return {
    update,
    set: { data, changedAt, ...(renewsTerms && { taken: 0 }) },
    remove: [...oldTallies.keys()].filter((name) => !tallies.has(name)),
    add: { ...counters, revision: 1, ...(renewsTerms ? { terms: 1 } : { taken }) },
    when: { all: [equals("revision", guards.revision), ...withinSlack] },
  };
}

// Positions are immutable, so an untouched part is the very same object.
function supplyDiffers(before: Position, after: Position): boolean {
  return before.pools !== after.pools || before.settings !== after.settings;
}

/** Whether an order that `before` allows might not be allowed by `after`. Goods coming in never do that. */
function isTighter(before: Position, after: Position): boolean {
  if (!supplyDiffers(before, after)) return false;
  const rules = ({ layout, plugins, settings, backorders, allotments, allottedSupply, validUntil }: Position): string =>
    digest([layout, plugins, settings, backorders.toSorted(), allotments, allottedSupply?.toSorted(), validUntil]);
  if (rules(before) !== rules(after)) return true;
  const poolsOf = ({ pools }: Position): Map<string, Pool> => new Map(pools.map((pool) => [pool.stocks.join(), pool]));
  const [old, next] = [poolsOf(before), poolsOf(after)];
  return [...old.keys(), ...next.keys()].some((name) => {
    const rise = (figure: "supply" | "owed" | "selling"): number =>
      (next.get(name)?.[figure] ?? 0) - (old.get(name)?.[figure] ?? 0);
    return rise("supply") < 0 || rise("owed") > 0 || rise("selling") < 0;
  });
}
