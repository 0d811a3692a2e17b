import { defineJobType, success, z } from "stockyard";
import { openTestShop } from "./shop.ts";

/** A job type that takes any payload and keeps those it ran with in `runs`. `run` may replace its success. */
export function recorder(id, { run = () => success(), ...definition } = {}) {
  const runs = [];
  const type = defineJobType({
    id,
    label: id,
    payload: z.any(),
    ...definition,
    run(payload, context) {
      runs.push(payload);
      return run(payload, context);
    },
  });
  return Object.assign(type, { runs });
}

/** A shop with one queue, `q`, and the steps that job tests take on it. */
export async function shopWithQueue(queue, plugins = []) {
  const shop = await openTestShop({ config: { plugins } });
  await shop.ok("PUT", "/v1/queues/q", queue);
  const type = plugins[0]?.id ?? "work";
  const offer = (payload, fields = {}) => shop.call("POST", "/v1/queues/q/jobs", { type, payload, ...fields });
  return {
    ...shop,
    offer,
    enqueue: (payload, fields = {}) => shop.ok("POST", "/v1/queues/q/jobs", { type, payload, ...fields }),
    job: ({ id }) => shop.ok("GET", `/v1/jobs/${id}`),
    claim: async (max = 10) => (await shop.ok("POST", "/v1/queues/q/claims", { max })).items,
    report: ({ id, lease }, state, fields = {}) =>
      shop.call("POST", `/v1/jobs/${id}/result`, { lease, state, ...fields }),
    counts: async () => (await shop.ok("GET", "/v1/queues/q")).counts,
    async after(seconds) {
      shop.advance(seconds * 1000);
      await shop.drain();
    },
  };
}

export const payloadsOf = (jobs) => jobs.map(({ payload }) => payload);
