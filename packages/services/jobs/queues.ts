import pMap from "p-map";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { busy, isNew, PARALLEL, type Page, type Paging, type Write } from "#platform/table";
import { type EtagCheck, found, invalid, Problem } from "#platform/values";
import { jobItem, SYSTEM_QUEUE } from "./job-item.ts";
import { deleteJobIfThere } from "./manage.ts";
import { jobs, jobsIn, QUEUES, queues } from "./records.ts";
import { JOB_STATES, type JobState } from "./rules/job.ts";
import { isPushing, QUEUE_DEFAULTS, type Queue } from "./rules/queue.ts";
import { wakeQueue } from "./wake.ts";

export const MAX_COUNTED = 100_000;

export async function getQueue(shop: Shop, name: string): Promise<Queue> {
  return found(await queues.load(shop.table, { name }), `queue "${name}"`);
}

export function listQueues(shop: Shop, paging: Paging): Promise<Page<Queue>> {
  return shop.table.page(QUEUES, paging, queues.read);
}

export async function allQueues(shop: Shop): Promise<Queue[]> {
  return (await shop.table.allCached(QUEUES.partition)).flatMap((item) => queues.read(item) ?? []);
}

export async function countJobs(shop: Shop, queue: string): Promise<Record<JobState, number>> {
  const counts = JOB_STATES.map(async (state) => [state, await shop.table.count(jobsIn(queue, state), MAX_COUNTED)]);
  return Object.fromEntries(await Promise.all(counts));
}

type QueueSettings = Pick<Queue, "processor"> & Partial<Omit<Queue, "name" | "revision" | "builtIn">>;

export function putQueue(
  shop: Shop,
  name: string,
  settings: QueueSettings,
  checkEtag?: EtagCheck,
): Promise<Outcome<Queue>> {
  return changeQueue(shop, name, (before) => {
    const queue = withSettings(name, settings, before);
    checkEtag?.(before, queue);
    return queue;
  });
}

/** Replaces a queue's settings. A pause, a lock and all that a built-in queue has stay unless they are given. */
function withSettings(name: string, settings: QueueSettings, before?: Queue): Omit<Queue, "revision"> {
  if (before?.builtIn) {
    if (settings.processor !== "push") throw invalid(["processor"], `Stockyard needs ${before.name} to push`);
    return { ...before, ...settings };
  }
  const { name: spelling = name, paused = false, locked = false } = before ?? {};
  return { ...QUEUE_DEFAULTS, name: spelling, paused, locked, ...settings };
}

export async function setPaused(shop: Shop, name: string, paused: boolean): Promise<Queue> {
  return (await changeQueue(shop, name, (before) => ({ ...found(before, `queue "${name}"`), paused }))).result;
}

function changeQueue(
  shop: Shop,
  name: string,
  change: (before: Queue | undefined) => Omit<Queue, "revision">,
): Promise<Outcome<Queue>> {
  return shop.table.retrying(async () => {
    const before = await queues.load(shop.table, { name });
    const queue = { ...change(before), revision: (before?.revision ?? -1) + 1 };
    const startsPushing = before !== undefined && !isPushing(before) && isPushing(queue);
    const waking: Write[] = startsPushing
      ? [{ put: jobItem(wakeQueue, { payload: { queue: name }, now: shop.now() }) }]
      : [];
    await shop.table.write([queues.save(queue, before), ...waking]);
    return { result: queue, repeated: before !== undefined };
  });
}

/** Creates the queues that Stockyard itself needs, unless they are there. */
export async function createBuiltInQueues(shop: Shop, others: readonly string[]): Promise<void> {
  for (const name of [SYSTEM_QUEUE, ...others]) {
    const retention = { days: 1, states: "success" } as const;
    const queue: Queue = { ...QUEUE_DEFAULTS, name, revision: 0, processor: "push", leaseSeconds: 60, retention };
    await shop.table.writeUnlessOutdated({ put: queues.item({ ...queue, locked: true, builtIn: true }), when: isNew });
  }
}

/** The queue goes last, so that a deletion that is cut off can be sent again. */
export async function deleteQueue(shop: Shop, name: string): Promise<void> {
  const queue = await getQueue(shop, name);
  if (queue.builtIn) throw new Problem("in_use", `Stockyard itself needs the queue ${queue.name}.`);
  if (queue.locked) throw new Problem("in_use", `The queue ${queue.name} is locked against deletion.`);
  await pMap(
    shop.table.walk(jobsIn(name)),
    async (item) => {
      if (shop.table.timeLeftMs <= 0) throw busy();
      await deleteJobIfThere(shop, jobs.read(item)?.id ?? "");
    },
    PARALLEL,
  );
  await shop.table.retrying(() => shop.table.write([{ delete: queues.key(queue) }]));
}

/** Sends out every waiting job again, for when SQS has lost its messages. */
export async function wakeAllQueues(shop: Shop): Promise<void> {
  const pushing = (await allQueues(shop)).filter(isPushing);
  await shop.table.putAll(pushing.map(({ name }) => jobItem(wakeQueue, { payload: { queue: name }, now: shop.now() })));
}
