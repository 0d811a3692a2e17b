import * as z from "zod";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import { code, displayName, editable, instant } from "#platform/values";
import { traits } from "./schemas.ts";
import {
  changeStorageLocation,
  deleteStorageLocation,
  getStorageLocation,
  listStorageLocations,
} from "./storage-locations.ts";

const fields = z.strictObject({ name: displayName, traits: traits.optional() });
const { body, tagged } = editable(fields);
const view = tagged(
  z
    .object({ location: z.string(), code: z.string(), ...fields.shape, createdAt: instant, updatedAt: instant })
    .meta({ id: "StorageLocation" }),
);

const all = "/v1/locations/{location}/storage-locations";
const one = { path: `${all}/{code}`, params: z.object({ location: code, code }), problems: ["not_found" as const] };

export const storageRoutes: Route[] = [
  creatingRoute({
    ...one,
    name: "putStorageLocation",
    method: "PUT",
    summary: "Create or replace a storage location",
    scope: "setup:write",
    body,
    response: view,
    problems: ["not_found", "stale_version"],
    handle: (shop, { params, body: { form, checkEtag } }) =>
      changeStorageLocation(shop, params, (before) => {
        checkEtag(before, form);
        return form;
      }),
  }),
  route({
    name: "listStorageLocations",
    method: "GET",
    path: all,
    summary: "List a location's storage locations",
    scope: "setup:read",
    params: z.object({ location: code }),
    query: z.strictObject(paging),
    response: listOf(view),
    problems: ["not_found"],
    handle: (shop, { params, query }) => listStorageLocations(shop, params.location, query),
  }),
  route({
    ...one,
    name: "getStorageLocation",
    method: "GET",
    summary: "Read a storage location",
    scope: "setup:read",
    response: view,
    handle: (shop, { params }) => getStorageLocation(shop, params),
  }),
  route({
    ...one,
    name: "deleteStorageLocation",
    method: "DELETE",
    summary: "Delete a storage location that holds no lot",
    scope: "setup:write",
    problems: ["not_found", "in_use"],
    handle: (shop, { params }) => deleteStorageLocation(shop, params),
  }),
];
