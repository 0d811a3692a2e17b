import * as z from "zod";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import type { Shop } from "#platform/shop";
import { editRecords } from "#platform/table";
import { code, displayName, editable, found, identifier, Problem } from "#platform/values";
import { limitsView, refuseBeyondCaller, rightsFields, rightsFrom } from "../limits.ts";
import { ROLES, type Role, roles } from "./records.ts";

const { expiresAt: _, ...rights } = rightsFields;
const fields = z.strictObject({
  name: displayName,
  groups: z
    .array(identifier(255))
    .min(1)
    .max(100)
    .describe("As the identity provider spells them. Any one gives the role"),
  ...rights,
});
const { body, tagged } = editable(fields);
const texts = z.array(z.string());
const { locations, channels } = limitsView;
const view = tagged(
  z
    .object({ id: z.string(), name: z.string(), groups: texts, scopes: texts, locations, channels })
    .meta({ id: "Role" }),
);
const one = { path: "/v1/roles/{id}", params: z.object({ id: code }) };

async function getRole(shop: Shop, id: string): Promise<Role> {
  return found(await roles.load(shop.table, { id }), `role "${id}"`);
}

export const roleRoutes: Route[] = [
  creatingRoute({
    ...one,
    name: "putRole",
    method: "PUT",
    summary: "Give the people in some groups some of your own rights",
    scope: "tokens:write",
    body,
    response: view,
    problems: ["stale_version"],
    handle: (shop, { params, body: { form, checkEtag } }) =>
      editRecords(shop.table, async (unit) => {
        const before = await unit.get(roles, params);
        if (before) refuseBeyondCaller(shop, before);
        const { expiresAt, ...granted } = rightsFrom(shop, form);
        if (expiresAt !== undefined) throw new Problem("forbidden", "A role would outlast your token, which expires.");
        const role = unit.put(roles, { ...params, revision: before?.revision ?? 0, ...form, ...granted });
        checkEtag(before, role);
        return { result: role, repeated: before !== undefined };
      }),
  }),
  route({
    name: "listRoles",
    method: "GET",
    path: "/v1/roles",
    summary: "List the roles",
    scope: "tokens:read",
    query: z.strictObject(paging),
    response: listOf(view),
    handle: (shop, { query }) => shop.table.page(ROLES, query, roles.read),
  }),
  route({
    ...one,
    name: "getRole",
    method: "GET",
    summary: "Read a role",
    scope: "tokens:read",
    response: view,
    problems: ["not_found"],
    handle: (shop, { params }) => getRole(shop, params.id),
  }),
  route({
    ...one,
    name: "deleteRole",
    method: "DELETE",
    summary: "Delete a role that has no right beyond your own",
    scope: "tokens:write",
    problems: ["not_found"],
    handle: (shop, { params }) =>
      shop.table.retrying(async () => {
        const role = await getRole(shop, params.id);
        refuseBeyondCaller(shop, role);
        await shop.table.write([roles.remove(role)]);
      }),
  }),
];
