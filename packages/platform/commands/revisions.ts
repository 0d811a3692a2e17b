import { type Shop, unfiltered } from "#platform/shop";
import { type Item, sortable } from "#platform/table";
import { found, outOfReach } from "#platform/values";
import { type Command, commit, type Outcome } from "./commit.ts";
import type { Decision } from "./decision.ts";
import { finishOperation } from "./operation.ts";
import { operationHolding } from "./placeholders.ts";
import type { Stepper } from "./steps.ts";

/** A record that gets a new item with each change, all in one partition and under its `sortable` number. A large change holds the next one's key. */
export interface Revisions<T> {
  partition: string;
  read(item: Item): T | undefined;
}

function newestFirst(shop: Shop, { partition }: Revisions<unknown>): AsyncGenerator<Item> {
  return shop.table.walk({ partition, descending: true }, { batchSize: 1 });
}

/** The record as it stands. A large change shows only once it is complete. */
export async function latestRevision<T>(shop: Shop, revisions: Revisions<T>): Promise<T | undefined> {
  // Unfiltered, or an older revision would stand in for one that the caller may not see.
  for await (const item of newestFirst(unfiltered(shop), revisions)) {
    const record = revisions.read(item);
    if (record) return shop.table.isFiltered && !(await shop.table.shows(item)) ? undefined : record;
  }
  return undefined;
}

/** The record to base a change on. A large change that is under way, or was cut off, is finished first. */
export async function revisionToChange<T>(
  shop: Shop,
  revisions: Revisions<T>,
  stepper: Stepper,
  { beyondReach = false } = {},
): Promise<T | undefined> {
  for await (const item of newestFirst(shop, revisions)) {
    const operation = operationHolding(item);
    if (operation === undefined) {
      // A change that comes to nothing is not reviewed, and would still answer with the record.
      if (beyondReach || (await shop.table.shows(item))) return revisions.read(item);
      throw outOfReach(`The ${item.type}`);
    }
    if (operation === shop.operation?.id) continue;
    await finishOperation(shop, stepper, operation);
    return revisionToChange(shop, revisions, stepper, { beyondReach });
  }
  return undefined;
}

/** Runs a command whose result is a revision. Its receipt keeps only the number, so a repeat is shown that same revision. */
export async function commitRevision<T>(
  shop: Shop,
  revisions: Revisions<T>,
  command: Command,
  decide: (shop: Shop) => Promise<Decision<number>>,
): Promise<Outcome<T>> {
  const outcome = await commit(shop, command, decide);
  const item = await shop.table.unfiltered.get({ pk: revisions.partition, sk: sortable(outcome.result) });
  return { ...outcome, result: found(item && revisions.read(item), `revision ${outcome.result} of the record`) };
}
