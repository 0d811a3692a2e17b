import * as z from "zod";
import type { Outcome } from "#platform/commands";
import { creatingRoute, flagText, listOf, paging, type Route, route } from "#platform/http";
import type { Shop } from "#platform/shop";
import { code, type ProblemCode, quantity, sku } from "#platform/values";
import { cancelStocktake, openStocktake } from "./change.ts";
import { countLines, removeLines } from "./count-lines.ts";
import { listLines, listStocktakes, listUncounted, listVariances } from "./lists.ts";
import { postStocktake } from "./post.ts";
import { getStocktake } from "./records.ts";
import { STATUSES, type Stocktake } from "./rules/stocktake.ts";
import {
  commandBody,
  linesBody,
  lineView,
  postingBody,
  removalBody,
  stocktakeBody,
  stocktakeParams,
  stocktakeView,
  summaryView,
  varianceView,
} from "./schemas.ts";

function viewOf(stocktake: Stocktake): z.output<typeof stocktakeView> {
  return { ...stocktake, updatedAt: stocktake.change.at };
}

function answerOf({ result, repeated }: Outcome<Stocktake>): Outcome<z.output<typeof stocktakeView>> {
  return { result: viewOf(result), repeated };
}

interface CommandRoute<Body> {
  name: string;
  collection: string;
  summary: string;
  body: z.ZodType<Body>;
  problems?: ProblemCode[];
  run(shop: Shop, command: Body & { stocktakeId: string }): Promise<Outcome<Stocktake>>;
}

/** A command that is posted to one of a stocktake's collections and answers with the stocktake. */
function stocktakeCommand<Body>({ collection, problems = [], run, ...rest }: CommandRoute<Body>): Route {
  return creatingRoute({
    ...rest,
    method: "POST",
    path: `/v1/stocktakes/{stocktakeId}/${collection}`,
    scope: "inventory:write",
    params: stocktakeParams,
    response: stocktakeView,
    problems: ["not_found", "id_reused", "wrong_state", ...problems],
    handle: (shop, { params, body }) => run(shop, { ...body, ...params }).then(answerOf),
  });
}

const reading = {
  method: "GET" as const,
  scope: "inventory:read" as const,
  params: stocktakeParams,
  problems: ["not_found" as const],
};
const bySku = { sku: sku.optional(), ...paging };

export const stocktakeRoutes: Route[] = [
  creatingRoute({
    name: "openStocktake",
    method: "POST",
    path: "/v1/stocktakes",
    summary: "Start to count a location, or some of its shelves or SKUs. Selling goes on",
    scope: "inventory:write",
    body: stocktakeBody,
    response: stocktakeView,
    problems: ["id_reused"],
    handle: (shop, { body }) => openStocktake(shop, body).then(answerOf),
  }),
  route({
    name: "listStocktakes",
    method: "GET",
    path: "/v1/stocktakes",
    summary: "List stocktakes, newest first and a moment behind",
    scope: "inventory:read",
    query: z.strictObject({ status: z.enum(STATUSES).optional(), location: code.optional(), ...paging }),
    response: listOf(summaryView),
    handle: (shop, { query }) => listStocktakes(shop, query),
  }),
  route({
    ...reading,
    name: "getStocktake",
    path: "/v1/stocktakes/{stocktakeId}",
    summary: "Read a stocktake",
    response: stocktakeView,
    handle: (shop, { params }) => getStocktake(shop, params.stocktakeId).then(viewOf),
  }),
  stocktakeCommand({
    name: "countStocktakeLines",
    collection: "lines",
    summary: "Say what is on the shelves, in up to 1,000 lines",
    body: linesBody,
    run: countLines,
  }),
  route({
    ...reading,
    name: "listStocktakeLines",
    path: "/v1/stocktakes/{stocktakeId}/lines",
    summary: "List what has been counted, without the books' figures. The limit is of SKUs",
    query: z.strictObject(bySku),
    response: listOf(lineView),
    handle: async (shop, { params, query }) => listLines(shop, await getStocktake(shop, params.stocktakeId), query),
  }),
  stocktakeCommand({
    name: "removeStocktakeLines",
    collection: "removals",
    summary: "Take lines back, as if they had not been counted",
    body: removalBody,
    run: removeLines,
  }),
  route({
    ...reading,
    name: "listStocktakeVariances",
    path: "/v1/stocktakes/{stocktakeId}/variances",
    summary: "List how the lines differ from the books: what posting would book, or did. The limit is of SKUs",
    query: z.strictObject({ differing: flagText().optional().describe("Leaves out those that match"), ...bySku }),
    response: listOf(varianceView),
    handle: async (shop, { params, query }) => listVariances(shop, await getStocktake(shop, params.stocktakeId), query),
  }),
  route({
    ...reading,
    name: "listUncounted",
    path: "/v1/stocktakes/{stocktakeId}/uncounted",
    summary: "List the SKUs that an open stocktake has still to count, with their sellable units",
    query: z.strictObject(paging),
    response: listOf(z.object({ sku: z.string(), quantity })),
    handle: async (shop, { params, query }) => listUncounted(shop, await getStocktake(shop, params.stocktakeId), query),
  }),
  stocktakeCommand({
    name: "postStocktake",
    collection: "postings",
    summary: "Book a stocktake's variances, all or nothing, and close it",
    body: postingBody,
    problems: ["stale_version"],
    run: postStocktake,
  }),
  stocktakeCommand({
    name: "cancelStocktake",
    collection: "cancellations",
    summary: "Close a stocktake, and book nothing",
    body: commandBody,
    run: cancelStocktake,
  }),
];
