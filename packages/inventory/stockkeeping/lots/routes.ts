import * as z from "zod";
import { batch } from "#inventory/books";
import type { Outcome } from "#platform/commands";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import type { Shop } from "#platform/shop";
import { code, commandId, instant, positiveQuantity, quantity, sku } from "#platform/values";
import { listBatchTraces } from "./batch-trace.ts";
import { type ChangedLot, changeLots, type LotChange, mergeLots, shelve } from "./change-lots.ts";
import { getLot, listLots } from "./read-lots.ts";
import type { PlacedLot } from "./rules/placed-lot.ts";
import { changedLotView, changesBody, creationBody, lotIdText, lotView, patchBody } from "./schemas.ts";
import { summaryRoute } from "./summaries.ts";

const one = { path: "/v1/lots/{lotId}", params: z.object({ lotId: lotIdText }) };

async function changeOne(shop: Shop, change: LotChange, id?: string): Promise<Outcome<PlacedLot>> {
  const { result, repeated } = await changeLots(shop, { id, changes: [change] }, () => []);
  return { result: (result[0] as ChangedLot).lot, repeated };
}

function toChange(flat: z.output<typeof changesBody>["changes"][number]): LotChange {
  if (flat.action === "delete") return flat;
  if (flat.action === "update") {
    const { action, lotId, version, ...fields } = flat;
    return { action, lotId, version, fields };
  }
  const { action, sku, location, ...fields } = flat;
  return { action, sku, location, fields };
}

export const lotRoutes: Route[] = [
  creatingRoute({
    name: "createLot",
    method: "POST",
    path: "/v1/lots",
    summary: "Receive a lot",
    scope: "inventory:write",
    body: creationBody,
    response: lotView,
    problems: ["id_reused"],
    handle: (shop, { body: { id, ...lot } }) => changeOne(shop, toChange({ action: "create", ...lot }), id),
  }),
  route({
    name: "listLots",
    method: "GET",
    path: "/v1/lots",
    summary: "List the lots of a SKU or of a location, each level's in picking order",
    scope: "inventory:read",
    query: z.strictObject({ sku: sku.optional(), location: code.optional(), ...paging }),
    response: listOf(lotView),
    problems: ["not_found"],
    handle: (shop, { query }) => listLots(shop, query),
  }),
  route({
    ...one,
    name: "getLot",
    method: "GET",
    summary: "Read a lot",
    scope: "inventory:read",
    response: lotView,
    problems: ["not_found"],
    handle: (shop, { params }) => getLot(shop, params.lotId),
  }),
  route({
    ...one,
    name: "updateLot",
    method: "PATCH",
    summary: "Change a lot's quantity or details",
    scope: "inventory:write",
    body: patchBody,
    response: lotView,
    problems: ["not_found", "stale_version"],
    handle: async (shop, { params, body }) =>
      (await changeOne(shop, toChange({ action: "update", ...params, ...body }))).result,
  }),
  route({
    ...one,
    name: "deleteLot",
    method: "DELETE",
    summary: "Take a lot off the books",
    scope: "inventory:write",
    problems: ["not_found"],
    handle: (shop, { params }) => changeOne(shop, { action: "delete", ...params }),
  }),
  creatingRoute({
    name: "changeLots",
    method: "POST",
    path: "/v1/lot-changes",
    summary: "Create, change and delete up to 500 lots, all or nothing",
    scope: "inventory:write",
    body: changesBody,
    response: z.object({ items: z.array(changedLotView) }),
    problems: ["not_found", "id_reused", "stale_version"],
    async handle(shop, { body }) {
      const { result, repeated } = await changeLots(shop, { ...body, changes: body.changes.map(toChange) });
      return { result: { items: result }, repeated };
    },
  }),
  creatingRoute({
    ...one,
    name: "shelveLot",
    method: "POST",
    path: `${one.path}/moves`,
    summary: "Move units of a lot to another storage location",
    scope: "inventory:write",
    body: z.strictObject({
      id: commandId,
      quantity: positiveQuantity,
      storageLocation: code,
      removeIfEmpty: z.boolean().optional(),
    }),
    response: z.object({ from: lotView, to: lotView }),
    problems: ["not_found", "id_reused", "insufficient_stock"],
    handle: (shop, { params, body }) => shelve(shop, { ...params, ...body }),
  }),
  creatingRoute({
    name: "mergeLots",
    method: "POST",
    path: "/v1/lot-merges",
    summary: "Merge a level's lots that differ at most in their receipt date",
    scope: "inventory:write",
    body: z.strictObject({ id: commandId, sku, location: code }),
    response: z.object({ items: z.array(lotView).describe("The lots that grew") }),
    problems: ["id_reused"],
    handle: (shop, { body }) =>
      mergeLots(shop, body).then(({ result, repeated }) => ({ result: { items: result }, repeated })),
  }),
  summaryRoute,
  route({
    name: "traceBatch",
    method: "GET",
    path: "/v1/batch-orders",
    summary: "List the orders that were sent units of a batch, a moment behind",
    scope: "orders:read",
    query: z.strictObject({ batch, sku: sku.optional(), ...paging }),
    response: listOf(
      z.object({
        orderId: z.string(),
        sku: z.string(),
        batch: z.string(),
        location: z.string(),
        quantity,
        expiresAt: instant.optional(),
        at: instant,
      }),
    ),
    handle: (shop, { query }) => listBatchTraces(shop, query),
  }),
];
