import { randomUUID } from "node:crypto";
import { setTimeout as sleep } from "node:timers/promises";
import * as z from "zod";
import { actingAs } from "#inventory/reach";
import type { Shop } from "#platform/shop";
import { busy, isPassing, type RecordKind, type Write } from "#platform/table";
import { found, type Instant, Problem, type Reach, reachOf, SECOND } from "#platform/values";
import { defineJobType, type JobType, jobItem, success } from "#services/jobs";
import { inSmallHeap } from "./small-heap.ts";

// A third of a worker's time, so that the step in hand can end.
const JOB_TURN = 40 * SECOND;
/** What a request keeps back to hand its work over and to answer. */
const ANSWERING_TIME = 3 * SECOND;
const POLL_PAUSE = SECOND / 4;

/** Long work that is stored after each step, so that any function can take the next. A step must be safe to repeat. */
export interface Task {
  id: string;
  revision: number;
  state: string;
  steps: number;
  /** Only the request or job that has this may store a step. Any other that is still at it gives up. */
  baton: string;
  /** It ends with the step in hand. */
  cancelling?: true;
  /** Why it stands still, until it is tried again. */
  failure?: string;
  /** Who the ledger names for what it changes. */
  actor?: string;
  /** The limits of whoever started it, which bind every step. */
  reach?: Reach;
  createdAt: Instant;
  updatedAt: Instant;
}

interface TaskDefinition<T extends Task> {
  name: string;
  label: string;
  records: RecordKind<{ id: string }, T>;
  step(shop: Shop, task: T): Promise<Partial<T>>;
}

export function hasEnded({ state }: Task): boolean {
  return ["done", "refused", "cancelled"].includes(state);
}

export function isUnderWay(task: Task): boolean {
  return !hasEnded(task) && task.failure === undefined;
}

export function newTask(shop: Shop, id: string): Omit<Task, "state"> {
  return {
    id,
    revision: 0,
    steps: 0,
    baton: randomUUID(),
    reach: reachOf(shop.caller),
    createdAt: shop.now(),
    updatedAt: shop.now(),
  };
}

/** For a long step to call now and then. */
export function checkTime(shop: Shop): void {
  if (shop.table.timeLeftMs <= 0) throw busy();
}

/** The tasks of one kind, and the job type that carries them on. */
export class Tasks<T extends Task> {
  readonly jobType: JobType<Pick<Task, "id" | "baton">>;
  readonly #definition: TaskDefinition<T>;

  constructor(definition: TaskDefinition<T>) {
    this.#definition = definition;
    this.jobType = defineJobType({
      id: `${definition.name}.continue`,
      label: definition.label,
      internal: true,
      payload: z.object({ id: z.string(), baton: z.string() }),
      run: async (holder, { shop }) => success(await inSmallHeap(() => this.#takeTurn(shop, holder))),
    });
  }

  async get(shop: Shop, id: string): Promise<T> {
    const { name, records } = this.#definition;
    return found(await records.load(shop.table, { id }), `${name} "${id}"`);
  }

  /** To be stored with the task, so that one that has been acknowledged is never left alone. */
  job(shop: Shop, { id, baton }: Task, delayMs = 0): Write {
    const now = shop.now();
    return { put: jobItem(this.jobType, { payload: { id, baton }, now, availableAt: now + Math.ceil(delayMs) }) };
  }

  /** Stores what `change` gives, if anything. A new baton comes with a job to carry it. */
  edit(shop: Shop, id: string, change: (task: T) => Partial<T> | Partial<Task> | undefined): Promise<T> {
    return shop.table.retrying(async () => {
      const before = await this.get(shop, id);
      const patch = change(before);
      if (!patch) return before;
      const after: T = { ...before, ...patch, revision: before.revision + 1, updatedAt: shop.now() };
      const jobs = after.baton === before.baton ? [] : [this.job(shop, after)];
      await shop.table.write([this.#definition.records.save(after, before), ...jobs]);
      return after;
    });
  }

  retry(shop: Shop, id: string): Promise<T> {
    return this.edit(shop, id, (task) => {
      if (hasEnded(task)) throw new Problem("wrong_state", `The ${this.#definition.name} has ended.`);
      return { failure: undefined, baton: randomUUID() };
    });
  }

  /** Works on a new task for as long as the request may, and leaves the rest to a job. It never fails. */
  async workInRequest(shop: Shop, task: T): Promise<T> {
    const table = shop.table.within(shop.table.timeLeftMs - ANSWERING_TIME);
    const timer = new AbortController();
    const reached = await Promise.race([
      this.#carryOn({ ...shop, table }, task, () => table.timeLeftMs > 0),
      sleep(Math.max(0, table.timeLeftMs), task, { signal: timer.signal }),
    ]).catch((error: unknown) => {
      if (!isPassing(error)) shop.log.error("A step failed, and is left to a job", { error });
      return task;
    });
    timer.abort();
    // If this fails too, the job that was stored with the task takes over.
    return hasEnded(reached) ? reached : this.#handOver(shop, task).catch(() => reached);
  }

  /** Waits for others to end a task, for as long as the request may. */
  async watch(shop: Shop, id: string): Promise<T> {
    for (;;) {
      const task = await this.get(shop, id);
      if (!isUnderWay(task) || shop.table.timeLeftMs < ANSWERING_TIME) return task;
      await sleep(POLL_PAUSE);
    }
  }

  async #takeTurn(shop: Shop, { id, baton }: Pick<Task, "id" | "baton">): Promise<string> {
    const task = await this.#definition.records.load(shop.table, { id });
    if (task?.baton !== baton || hasEnded(task)) return "Nothing was left to do.";
    const endsAt = performance.now() + JOB_TURN;
    try {
      const reached = await this.#carryOn(shop, task, () => performance.now() < endsAt);
      if (!hasEnded(reached)) await this.#handOver(shop, task);
      return `Took ${reached.steps - task.steps} steps.`;
    } catch (error) {
      if (isPassing(error)) throw error;
      if (!(await this.#definition.records.load(shop.table, { id }))) return "It has been deleted.";
      const failure = error instanceof Problem ? error.message : "A step failed. The worker's log has the cause.";
      await this.edit(shop, id, (stored) => (stored.baton === baton ? { failure } : undefined));
      if (error instanceof Problem) return failure;
      throw error;
    }
  }

  async #carryOn(shop: Shop, from: T, hasTime: () => boolean): Promise<T> {
    let task = from;
    do {
      const { steps } = task;
      const patch = await this.#definition.step(
        actingAs(shop, { id: task.actor ?? shop.caller.id, scopes: [], ...task.reach }),
        task,
      );
      task = await this.edit(shop, task.id, (stored) => {
        if (stored.baton !== from.baton || stored.steps !== steps) return undefined;
        const isCutShort = stored.cancelling && !hasEnded({ ...stored, ...patch });
        return { ...patch, steps: steps + 1, failure: undefined, ...(isCutShort && { state: "cancelled" }) };
      });
    } while (task.baton === from.baton && !hasEnded(task) && hasTime());
    return task;
  }

  #handOver(shop: Shop, { id, baton }: Task): Promise<T> {
    return this.edit(shop, id, (task) =>
      task.baton === baton && !hasEnded(task) ? { baton: randomUUID() } : undefined,
    );
  }
}
