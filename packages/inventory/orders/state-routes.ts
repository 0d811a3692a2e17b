import * as z from "zod";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import type { Shop } from "#platform/shop";
import { editRecords } from "#platform/table";
import { code, editable, found } from "#platform/values";
import { STATE_EFFECTS } from "./rules/order.ts";
import { ORDER_STATES, type OrderState, orderStates } from "./store/state-records.ts";

const fields = z.strictObject({
  effect: z.enum(STATE_EFFECTS).describe("What entering the state does to an order's units"),
});
const { body, tagged } = editable(fields);
const view = tagged(z.object({ name: z.string(), ...fields.shape }).meta({ id: "OrderState" }));
const one = { path: "/v1/order-states/{name}", params: z.object({ name: code }) };

async function getState(shop: Shop, name: string): Promise<OrderState> {
  return found(await orderStates.load(shop.table, { name }), `order state "${name}"`);
}

export const orderStateRoutes: Route[] = [
  creatingRoute({
    ...one,
    name: "putOrderState",
    method: "PUT",
    summary: "Map one of the shop's own order states to withholding, deducting or releasing",
    scope: "setup:write",
    body,
    response: view,
    problems: ["stale_version"],
    handle: (shop, { params, body }) =>
      editRecords(shop.table, async (unit) => {
        const before = await unit.get(orderStates, params);
        const state = unit.put(orderStates, { ...params, revision: 0, ...before, ...body.form });
        body.checkEtag(before, state);
        return { result: state, repeated: before !== undefined };
      }),
  }),
  route({
    name: "listOrderStates",
    method: "GET",
    path: "/v1/order-states",
    summary: "List the order states that are mapped",
    scope: "setup:read",
    query: z.strictObject(paging),
    response: listOf(view),
    handle: (shop, { query }) => shop.table.page(ORDER_STATES, query, orderStates.read),
  }),
  route({
    ...one,
    name: "getOrderState",
    method: "GET",
    summary: "Read an order state's effect",
    scope: "setup:read",
    response: view,
    problems: ["not_found"],
    handle: (shop, { params }) => getState(shop, params.name),
  }),
  route({
    ...one,
    name: "deleteOrderState",
    method: "DELETE",
    summary: "Take away an order state's effect. Orders that are in it stay as they are",
    scope: "setup:write",
    problems: ["not_found"],
    handle: async (shop, { params }) =>
      shop.table.writeUnlessOutdated(orderStates.remove(await getState(shop, params.name))),
  }),
];
