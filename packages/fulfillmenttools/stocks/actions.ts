import * as z from "zod";
import { changeLots, loadNetwork, lotAddress, shelve } from "#inventory";
import type { Shop } from "#shop";
import { chunks, contendingOn } from "#table";
import { found, invalid, type Path, sku } from "#values";
import { namedFacility } from "../facilities/facility.ts";
import type { Query } from "../rules/search-query.ts";
import { shelfCodeAt } from "../rules/shelf-ref.ts";
import { endpoint, reference } from "../wire/endpoint.ts";
import { creation, identifiedUpdate, saveStocks, wholeUnits } from "./changes.ts";
import { everyRow } from "./listing.ts";
import { stocksMatching } from "./search.ts";
import { stocksOf } from "./view.ts";

const MAX_VERSIONLESS = 100;
const MAX_DELETIONS = 500;

function names(name: z.ZodString): z.ZodArray<z.ZodString> {
  return z.array(name).min(1).max(MAX_DELETIONS);
}

const deletion = z.discriminatedUnion("name", [
  z.object({ name: z.literal("DELETE_BY_PRODUCTS"), facilityRef: reference, tenantArticleIds: names(sku) }),
  z.object({ name: z.literal("DELETE_BY_LOCATIONS"), locationRefs: names(reference) }),
  z.object({ name: z.literal("DELETE_BY_IDS"), ids: names(reference) }),
]);

const operation = z.discriminatedUnion("operationType", [
  creation.extend({ operationType: z.literal("CREATE") }),
  identifiedUpdate.omit({ version: true }).extend({ operationType: z.literal("UPDATE") }),
]);

const move = z.object({
  name: z.literal("MOVE_TO_LOCATION"),
  fromStockId: reference,
  toLocationRef: reference,
  amount: wholeUnits.refine((amount) => amount > 0, "Must be at least 1"),
  options: z.object({ deleteFromStockIfZero: z.boolean().optional() }).optional(),
});

const action = z.discriminatedUnion("name", [
  ...deletion.options,
  move,
  z.object({ name: z.literal("UPDATE_VERSIONLESS"), stocks: z.array(operation).min(1).max(MAX_VERSIONLESS) }),
]);

async function doomedBy(shop: Shop, order: z.output<typeof deletion>, path: Path): Promise<Query> {
  if (order.name === "DELETE_BY_IDS") return { id: { in: order.ids } };
  if (order.name === "DELETE_BY_LOCATIONS") return { locationRef: { in: order.locationRefs } };
  const { code } = namedFacility(await loadNetwork(shop), order, path);
  return { facilityRef: { eq: code }, tenantArticleId: { in: order.tenantArticleIds } };
}

/** A stock that has changed since it was found may no longer match, so then the search is made again. */
function deleteStocks(shop: Shop, query: Query): Promise<{ ids: string[] }> {
  const ids: string[] = [];
  return shop.table.retrying(async () => {
    const rows = await everyRow(await stocksMatching(shop, query));
    for (const some of chunks(rows, MAX_DELETIONS)) {
      const changes = some.map(({ item }) => ({ action: "delete" as const, lotId: item.id, version: item.version }));
      await changeLots(shop, { changes }).catch(contendingOn("stale_version", "not_found"));
      ids.push(...changes.map(({ lotId }) => lotId));
    }
    return { ids };
  });
}

async function moveStock(
  shop: Shop,
  { fromStockId, toLocationRef, amount, options }: z.output<typeof move>,
): Promise<object> {
  const { location } = found(lotAddress(fromStockId), `stock "${fromStockId}"`);
  const storageLocation = shelfCodeAt(location, toLocationRef);
  if (!storageLocation)
    throw invalid(["action", "toLocationRef"], "Must be a storage location of the stock's facility");
  const removeIfEmpty = options?.deleteFromStockIfZero;
  const { result } = await shelve(shop, { lotId: fromStockId, quantity: amount, storageLocation, removeIfEmpty });
  const [fromStock, toStock] = await stocksOf(shop, await loadNetwork(shop), [result.from, result.to]);
  return result.isGone ? { toStock } : { fromStock, toStock };
}

async function resultOf(shop: Shop, order: z.output<typeof action>): Promise<object> {
  if (order.name === "MOVE_TO_LOCATION") return moveStock(shop, order);
  if (order.name !== "UPDATE_VERSIONLESS") return deleteStocks(shop, await doomedBy(shop, order, ["action"]));
  return { operationResults: await saveStocks(shop, order.stocks, (at) => ["action", "stocks", at]) };
}

/** The vendor's deprecated form. Every action is checked before the first is carried out. */
async function deleteInTurn(shop: Shop, orders: z.output<typeof deletion>[]): Promise<object[]> {
  const queries = await Promise.all(orders.map((order, at) => doomedBy(shop, order, ["actions", at])));
  const results: object[] = [];
  for (const [at, query] of queries.entries())
    results.push({ name: orders[at]?.name, result: await deleteStocks(shop, query) });
  return results;
}

export const actionRoute = endpoint("POST /stocks/actions", {
  scope: "inventory:write",
  body: z.object({ action: action.optional(), actions: z.array(deletion).min(1).max(10).optional() }),
  async handle(shop, { body: { action, actions } }) {
    if (action && !actions) return { name: action.name, result: await resultOf(shop, action) };
    if (actions && !action) return deleteInTurn(shop, actions);
    throw invalid(["action"], "Give either action or actions");
  },
});
