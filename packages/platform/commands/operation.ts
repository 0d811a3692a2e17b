import { randomUUID } from "node:crypto";
import { allToTheEnd, type Shop } from "#platform/shop";
import { busy, Contention, type Item, MAX_TRANSACTION_ITEMS } from "#platform/table";
import { type Instant, Problem, SECOND } from "#platform/values";
import { type Attempt, nextSteps, stepCounts } from "./advance.ts";
import { holding, storing } from "./placeholders.ts";
import { loadPlan, type Plan, pageKeys, pagesOf } from "./plan.ts";
import { allProgress, type Progress, progresses } from "./progress.ts";
import { type Decider, replan } from "./replan.ts";
import type { Stepper, Work } from "./steps.ts";

// Longer than an HTTP request lasts. Taking over too early is harmless, since each step can be made only once.
const ABANDONED_AFTER = 30 * SECOND;
// Enough for a receipt, an order's revision and its jobs.
const RECORDS_AT_ONCE = 4;

/** Stores the plan. From here on the operation is either completed or undone, by its own request or by any other. */
export async function beginOperation(shop: Shop, stepper: Stepper, all: Item[], work: Work): Promise<string> {
  const id = randomUUID();
  const { claims, effects, context } = work;
  const [records, moreRecords] = [all.slice(0, RECORDS_AT_ONCE), all.slice(RECORDS_AT_ONCE)];
  const pages = pagesOf({ records, moreRecords, claims, effects, context }, { id });
  const now = shop.now();
  const start = { revision: 0, done: 0, undoing: false, begunAt: now, movedAt: now, seenAt: now };
  await shop.table.write([
    ...pages.map((put) => ({ put })),
    progresses.save({ id, pageCount: pages.length, stepper: stepper.id, ...start }),
    ...records.map((record) => holding(record, id)),
  ]);
  return id;
}

/** Carries an operation on until it is complete or undone. Any number of callers may do so at once. */
export async function finishOperation(helper: Shop, stepper: Stepper, id: string, decider?: Decider): Promise<void> {
  const shop = { ...helper, table: helper.table.unsupervised };
  // Two operations that waited for each other's claims would deadlock. So one that meets another is refused and undone.
  if (shop.operation !== undefined) throw new Problem("in_use", "Another large operation is in the way.");
  let progress = await progresses.load(shop.table, { id });
  let loaded: { plan?: Plan; firstPage?: number } = {};
  while (progress) {
    if (shop.table.timeLeftMs <= 0) throw busy();
    const known: Progress = progress;
    progress = await shop.table.retrying(async (failures) => {
      const current = failures === 0 ? known : await progresses.load(shop.table, { id });
      if (!current) return undefined;
      const { firstPage } = current;
      if (!loaded.plan || loaded.firstPage !== firstPage) loaded = { plan: await loadPlan(shop, current), firstPage };
      if (!loaded.plan) throw new Contention("The operation has moved on");
      return advance(shop, { stepper, plan: loaded.plan, progress: current, failures }, decider);
    });
  }
}

async function advance(shop: Shop, attempt: Attempt, decider?: Decider): Promise<Progress | undefined> {
  const { plan, progress } = attempt;
  const { done, undoing, outdated } = progress;
  const { claiming, all } = stepCounts(plan);
  const needsDeciding = outdated && !undoing && done === claiming;
  if (!needsDeciding && done === (undoing ? 0 : all)) {
    await shop.table.write([
      progresses.remove(progress),
      ...pageKeys(progress).map((key) => ({ delete: key })),
      ...plan.records.map((record) => (undoing ? { delete: record } : storing(record))),
    ]);
    return undefined;
  }

  const { writes, reached } = await (needsDeciding ? replan(shop, attempt, decider) : nextSteps(shop, attempt));
  if (writes.length >= MAX_TRANSACTION_ITEMS) throw new Contention("The steps do not fit one transaction");
  const movedAt = shop.now();
  const seenAt = decider?.hash === plan.records[0]?.hash ? movedAt : progress.seenAt;
  const next = { ...progress, ...reached, revision: progress.revision + 1, movedAt, seenAt };
  await shop.table.write([progresses.save(next, progress), ...writes]);
  return next;
}

/** A stepper's unfinished operations, each with all its steps, made or not. */
export async function unfinishedOperations<Step, Context>(
  shop: Shop,
  stepper: Stepper<Step, Context>,
): Promise<{ id: string; movedAt: Instant; steps: Step[] }[]> {
  const unfinished = (await allProgress(shop)).filter((progress) => progress.stepper === stepper.id);
  const plans = await Promise.all(unfinished.map((progress) => loadPlan(shop, progress)));
  return unfinished.map(({ id, movedAt }, at) => ({
    id,
    movedAt,
    steps: [...(plans[at]?.claims ?? []), ...(plans[at]?.effects ?? [])] as Step[],
  }));
}

/** Finishes or undoes the operations that no one has moved for a while, as after a crash. */
export async function finishAbandoned(shop: Shop, steppers: readonly Stepper[]): Promise<void> {
  const abandoned = (await allProgress(shop)).filter(({ movedAt }) => shop.now() - movedAt >= ABANDONED_AFTER);
  await allToTheEnd(
    abandoned.map(async (progress) => {
      const stepper = steppers.find(({ id }) => id === progress.stepper);
      if (!stepper) throw new Error(`No stepper is called ${progress.stepper}.`);
      await finishOperation(shop, stepper, progress.id);
      shop.log.warn("An abandoned operation was finished", { operation: progress.id });
    }),
  );
}
