import pMap from "p-map";
import { addToLevels, count, removeLevels } from "#inventory/stockkeeping";
import { underKeys } from "#platform/aliases";
import type { Shop } from "#platform/shop";
import { Problem } from "#platform/values";
import { type Batch, lanesOf } from "../rules/batches.ts";
import { actionOf } from "../rules/options.ts";
import { checkTime } from "../tasks.ts";
import { applyItems } from "./items.ts";
import { afterPart, asRefusal, type Findings, levelError, nextPart, TRANSACTIONS_IN_FLIGHT } from "./parts.ts";
import type { Import, Tally } from "./records.ts";

/** Applies the next part. Each batch is a command whose id follows from its place, so a repeat only reads receipts. */
export async function apply(shop: Shop, task: Import): Promise<Partial<Import>> {
  const part = await nextPart(shop, task);
  const applied = await ("items" in part ? applyItems(shop, task, part.items) : applyLevels(shop, task, part));
  return task.partsDone + 1 < task.parts ? applied : { ...applied, state: "done" };
}

async function applyLevels(shop: Shop, task: Import, part: Batch[]): Promise<Partial<Import>> {
  const findings: Findings = { tallies: [], errors: [] };
  const applyLane = async (lane: [number, Batch][]): Promise<void> => {
    for (const [at, batch] of lane) {
      checkTime(shop);
      const id = `import:${task.id}:${task.partsDone}.${at}`;
      const { tallies, errors } = await applyBatch(shop, task, id, batch);
      findings.tallies.push(...tallies);
      findings.errors.push(...errors);
    }
  };
  await pMap(lanesOf(part), applyLane, { concurrency: TRANSACTIONS_IN_FLIGHT });
  return afterPart(shop, task, part.flat().length, findings);
}

/**
 * A batch that is refused goes row by row. An empty command first takes the batch's id, or a repeat that found the
 * books changed could apply it whole on top of those rows.
 */
async function applyBatch(shop: Shop, task: Import, id: string, batch: Batch): Promise<Findings> {
  const whole = await post(shop, task, id, batch).catch(asRefusal);
  if (!(whole instanceof Problem)) return { tallies: [whole], errors: [] };
  const isTakenByTwin = (await post(shop, task, id, []).catch(asRefusal)) instanceof Problem;
  if (isTakenByTwin) return { tallies: [await post(shop, task, id, batch)], errors: [] };

  const findings: Findings = { tallies: [], errors: [] };
  for (const [at, level] of batch.entries()) {
    // A row with a column for each location has several levels, and each needs an id of its own.
    const isFirstOfRow = batch.findIndex(({ row }) => row === level.row) === at;
    const outcome = await post(shop, task, `${id}.${level.row}${isFirstOfRow ? "" : `.${at}`}`, [level]).catch(
      asRefusal,
    );
    if (!(outcome instanceof Problem)) findings.tallies.push(outcome);
    else findings.errors.push(levelError(task, level, outcome.errors[0]?.message ?? outcome.message));
  }
  return findings;
}

/** A name in the file may have become an alias since the file was read. */
function post(shop: Shop, task: Import, id: string, batch: Batch): Promise<Partial<Tally>> {
  return underKeys(shop, batch, (shop, keyed) => postUnderKeys(shop, task, id, keyed));
}

async function postUnderKeys(
  shop: Shop,
  { options, createdAt }: Import,
  id: string,
  batch: Batch,
): Promise<Partial<Tally>> {
  const levels = batch.map(({ row, ...level }) => level);
  switch (actionOf(options)) {
    case "set":
      return (await count(shop, { id, counts: levels, asOf: options.asOf, receivedAt: createdAt }, { isFeed: true }))
        .result;
    case "add":
      return (await addToLevels(shop, { id, levels })).result;
    case "delete": {
      const { removed } = (await removeLevels(shop, { id, levels })).result;
      return { deleted: removed, unchanged: levels.length - removed };
    }
  }
}
