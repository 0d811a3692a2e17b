import * as z from "zod";
import { runFor } from "#inventory/reach";
import { toProblem } from "#platform/http";
import type { Shop } from "#platform/shop";
import { isPassing, type Write } from "#platform/table";
import { SECOND } from "#platform/values";
import { defineJobType, failure, success } from "#services/jobs";
import { WRITE_ROUTES } from "../api/routes.ts";
import type { Envelope, MagentoRoute } from "../route.ts";
import { statusOf, textOf } from "../rules/refusal.ts";
import { type Bulk, bulks, lastMove, type Operation, operations, operationsOf, STATUS } from "./records.ts";

const TIME_FOR_AN_OPERATION = 20 * SECOND;

type Ending = Pick<Operation, "status" | "result" | "error">;

async function attempt(shop: Shop, bulk: Bulk, route: MagentoRoute, operation: Operation): Promise<Ending> {
  // A count was true when it was accepted, so what has shipped since stays off it. But it must also come after the
  // transfers that were queued before it, which were made later than that.
  const movedAt = route.isCount ? (await lastMove.load(shop.table, {}))?.at : undefined;
  const params: Envelope = {
    idempotency_key: `${bulk.uuid}/${operation.id}`,
    receivedAt: Math.max(bulk.acceptedAt, movedAt ?? 0),
    isInBulk: bulk.isInBulk,
  };
  try {
    const { body } = await runFor({ ...shop, caller: bulk.caller }, route, {
      params,
      query: {},
      body: operation.parameters,
    });
    return { status: STATUS.complete, result: JSON.stringify(body) };
  } catch (error) {
    if (isPassing(error)) throw error;
    const problem = toProblem(error);
    if (problem.status >= 500) shop.log.error("An operation of a bulk threw", { error });
    return { status: STATUS.failed, error: { code: statusOf(problem), message: textOf(problem) } };
  }
}

async function runOperation(shop: Shop, bulk: Bulk, route: MagentoRoute, operation: Operation): Promise<void> {
  const ending = await attempt(shop, bulk, route, operation);
  const hasMoved = ending.status === STATUS.complete && !route.isCount && route.scope !== "setup:write";
  const writes: Write[] = [
    operations.save({ ...operation, ...ending, revision: operation.revision + 1 }, operation),
    ...(hasMoved ? [{ put: lastMove.item({ at: shop.now() }) }] : []),
  ];
  await shop.table.retrying(async (failures) => {
    const stored = failures === 0 ? operation : await operations.load(shop.table, operation);
    if (stored?.status === STATUS.open) await shop.table.write(writes);
  });
}

/** Runs a bulk's operations in turn. Each has a command id, so a run that is cut off makes none of them twice. */
export const runMagentoBulk = defineJobType({
  id: "magento_bulk",
  label: "Run an asynchronous request to Magento's API",
  internal: true,
  payload: z.object({ uuid: z.string() }),
  async run({ uuid }, { shop, job }) {
    const bulk = await bulks.load(shop.table, { uuid });
    const route = WRITE_ROUTES.find(({ name }) => name === bulk?.route.name);
    if (!bulk || !route) return failure("The request has expired.");
    for await (const item of shop.table.walk(operationsOf(uuid))) {
      const operation = operations.read(item);
      if (operation?.status !== STATUS.open) continue;
      await runOperation(shop, bulk, route, operation);
      if (operation.id + 1 === bulk.size || shop.table.timeLeftMs > TIME_FOR_AN_OPERATION) continue;
      // A retry keeps its place before later bulks, which a new job would not.
      const message = `${operation.id + 1} of ${bulk.size} operations have run. The rest follow.`;
      return failure(message, { maxRetries: Math.min(job.retries + 1, 1000), retryDelaySeconds: 0 });
    }
    return success(`${bulk.size} operations have run.`);
  },
});
