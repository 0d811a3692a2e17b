import * as z from "zod";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import { countJobs, deleteQueue, getQueue, listQueues, putQueue, setPaused } from "./queues.ts";
import { countedQueueView, queueBody, queueParams, queueView } from "./schemas.ts";

const one = { path: "/v1/queues/{name}", params: queueParams, problems: ["not_found" as const] };

export const queueRoutes: Route[] = [
  creatingRoute({
    ...one,
    name: "putQueue",
    method: "PUT",
    summary: "Create a queue, or replace its settings",
    scope: "jobs:write",
    body: queueBody,
    response: queueView,
    problems: ["stale_version"],
    handle: (shop, { params, body }) => putQueue(shop, params.name, body.form, body.checkEtag),
  }),
  route({
    name: "listQueues",
    method: "GET",
    path: "/v1/queues",
    summary: "List queues",
    scope: "jobs:read",
    query: z.strictObject(paging),
    response: listOf(queueView),
    handle: (shop, { query }) => listQueues(shop, query),
  }),
  route({
    ...one,
    name: "getQueue",
    method: "GET",
    summary: "Read a queue, with its jobs counted by state",
    scope: "jobs:read",
    response: countedQueueView,
    handle: async (shop, { params: { name } }) => ({
      ...(await getQueue(shop, name)),
      counts: await countJobs(shop, name),
    }),
  }),
  route({
    ...one,
    name: "deleteQueue",
    method: "DELETE",
    summary: "Delete a queue that is not locked, with its jobs",
    scope: "jobs:write",
    problems: ["not_found", "in_use"],
    handle: (shop, { params }) => deleteQueue(shop, params.name),
  }),
  ...(["pause", "resume"] as const).map((action) =>
    route({
      ...one,
      name: `${action}Queue`,
      method: "POST",
      path: `${one.path}/${action}`,
      summary: action === "pause" ? "Start no more of a queue's jobs" : "Let a paused queue go on",
      scope: "jobs:write",
      response: queueView,
      handle: (shop, { params }) => setPaused(shop, params.name, action === "pause"),
    }),
  ),
];
