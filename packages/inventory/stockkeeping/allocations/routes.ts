import * as z from "zod";
import { stockId } from "#inventory/network";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import type { Shop } from "#platform/shop";
import { code, editable, fold, found, instant, nonNegativeQuantity, quantity, sku } from "#platform/values";
import { editGroups, type GroupDraft, type GroupState, getGroup, listGroups, withUse } from "./groups.ts";
import type { Group } from "./rules/group.ts";

const period = { from: instant.optional(), until: instant.optional() };

const fields = z.strictObject({
  sku,
  stock: stockId
    .optional()
    .describe("Which of the channel's stocks it serves, if it has zones. A new group takes its own"),
  active: z.boolean().default(true),
  ...period,
  allocations: z
    .array(
      z.strictObject({
        id: code.optional().describe("The location's code by default"),
        location: code,
        quantity: nonNegativeQuantity,
      }),
    )
    .max(100),
});

// Sales move `used` and `salable`, and must not get in the way of someone who edits the group.
const { body, tagged } = editable(
  fields,
  ({ sku, stock, active, from, until, allocations }: GroupDraft & { stock?: number }) => [
    [fold(sku), stock, active, from, until],
    allocations.map(({ id, location, quantity }) => [id, fold(location), quantity]),
  ],
);

const view = tagged(
  z
    .object({
      channel: z.string(),
      id: z.string(),
      sku: z.string(),
      stock: z.int(),
      active: z.boolean(),
      ...period,
      allocations: z.array(
        z.object({
          id: z.string(),
          location: z.string(),
          quantity,
          used: quantity.describe("Ordered and not cancelled"),
          salable: quantity.describe("What the channel can still draw now"),
        }),
      ),
    })
    .meta({ id: "AllocationGroup" }),
);

const all = "/v1/channels/{channel}/groups";
const one = { path: `${all}/{id}`, params: z.object({ channel: code, id: code }), problems: ["not_found" as const] };

async function stateOf(shop: Shop, group: Group | undefined): Promise<GroupState> {
  return found((await withUse(shop, group ? [group] : []))[0], "such group");
}

export const allocationRoutes: Route[] = [
  creatingRoute({
    ...one,
    name: "putAllocationGroup",
    method: "PUT",
    summary: "Create or replace a channel's allocations of one SKU",
    scope: "inventory:write",
    body,
    response: view,
    problems: ["not_found", "stale_version"],
    async handle(shop, { params: { channel, id }, body: { form, checkEtag } }) {
      const allocations = form.allocations.map((allocation) => ({ id: allocation.location, ...allocation }));
      const { stock, ...draft } = { ...form, allocations };
      const [change] = await editGroups(shop, { channel, ids: [id] }, ([before]) => {
        checkEtag(before, { ...draft, stock: stock ?? before?.stock });
        return [{ ...draft, toStock: stock }];
      });
      return { result: await stateOf(shop, change?.after), repeated: change?.before !== undefined };
    },
  }),
  route({
    name: "listAllocationGroups",
    method: "GET",
    path: all,
    summary: "List a channel's allocation groups",
    scope: "inventory:read",
    params: z.object({ channel: code }),
    query: z.strictObject(paging),
    response: listOf(view),
    problems: ["not_found"],
    async handle(shop, { params, query }) {
      const { items, next } = await listGroups(shop, params.channel, query);
      return { items: await withUse(shop, items), next };
    },
  }),
  route({
    ...one,
    name: "getAllocationGroup",
    method: "GET",
    summary: "Read an allocation group",
    scope: "inventory:read",
    response: view,
    handle: async (shop, { params }) => stateOf(shop, await getGroup(shop, params)),
  }),
  route({
    ...one,
    name: "deleteAllocationGroup",
    method: "DELETE",
    summary: "Delete an allocation group; what it has left goes back to general stock",
    scope: "inventory:write",
    handle: (shop, { params: { channel, id } }) =>
      editGroups(shop, { channel, ids: [id] }, ([group]) => {
        found(group, `allocation group "${id}" of ${channel}`);
        return [undefined];
      }),
  }),
];
