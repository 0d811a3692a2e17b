import * as z from "zod";
import {
  channelBody,
  channelView,
  loadNetwork,
  locationBody,
  locationView,
  stockBody,
  stockIdText,
  stockView,
} from "#inventory/network";
import { type Entries, requested } from "#inventory/network/rules";
import type { Outcome } from "#platform/commands";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import type { Shop } from "#platform/shop";
import { pageOf, sortable } from "#platform/table";
import { code, type EtagCheck, editable, fold } from "#platform/values";
import { putChannel, putLocation, putStock } from "./put.ts";
import { deleteChannel, deleteLocation } from "./removal.ts";
import { deleteStock } from "./stock-removal.ts";

interface Resource<Kind extends "location" | "stock" | "channel", Name extends string | number, Body> {
  kind: Kind;
  title: string;
  param: "code" | "id";
  name: z.ZodType<Name>;
  body: z.ZodObject & z.ZodType<Body>;
  view: z.ZodObject & z.ZodType<Entries[Kind]>;
  sortKeyOf(entry: Entries[Kind]): string;
  put(shop: Shop, name: Name, body: Body, checkEtag: EtagCheck): Promise<Outcome<Entries[Kind]>>;
  remove(shop: Shop, name: Name): Promise<void>;
}

/** Locations, stocks and channels are put, listed, read and deleted in the same way. */
function routesOf<Kind extends "location" | "stock" | "channel", Name extends string | number, Body>(
  resource: Resource<Kind, Name, Body>,
): Route[] {
  const { kind, title, param } = resource;
  const { body, tagged } = editable(resource.body);
  const view: z.ZodType<Entries[Kind]> = tagged(resource.view);
  const one = {
    path: `/v1/${kind}s/{${param}}`,
    params: z.object({ [param]: resource.name }).transform((params) => params[param] as Name),
  };
  return [
    creatingRoute({
      ...one,
      name: `put${title}`,
      method: "PUT",
      summary: `Create or replace a ${kind}`,
      scope: "setup:write",
      body,
      response: view,
      problems: ["stale_version"],
      handle: (shop, { params, body }) => resource.put(shop, params, body.form, body.checkEtag),
    }),
    route({
      name: `list${title}s`,
      method: "GET",
      path: `/v1/${kind}s`,
      summary: `List ${kind}s`,
      scope: "setup:read",
      query: z.strictObject(paging),
      response: listOf(view),
      handle: async (shop, { query }) => pageOf((await loadNetwork(shop)).all(kind), resource.sortKeyOf, query),
    }),
    route({
      ...one,
      name: `get${title}`,
      method: "GET",
      summary: `Read a ${kind}`,
      scope: "setup:read",
      response: view,
      problems: ["not_found"],
      handle: async (shop, { params }) => requested(await loadNetwork(shop), kind, params),
    }),
    route({
      ...one,
      name: `delete${title}`,
      method: "DELETE",
      summary: `Delete a ${kind} that nothing depends on`,
      scope: "setup:write",
      problems: ["not_found", "in_use"],
      handle: (shop, { params }) => resource.remove(shop, params),
    }),
  ];
}

export const networkRoutes: Route[] = [
  ...routesOf({
    kind: "location",
    title: "Location",
    param: "code",
    name: code,
    body: locationBody,
    view: locationView,
    sortKeyOf: (location) => fold(location.code),
    put: (shop, code, body, checkEtag) => putLocation(shop, { code, ...body }, checkEtag),
    remove: deleteLocation,
  }),
  ...routesOf({
    kind: "stock",
    title: "Stock",
    param: "id",
    name: stockIdText,
    body: stockBody,
    view: stockView,
    sortKeyOf: (stock) => sortable(stock.id),
    put: (shop, id, body, checkEtag) => putStock(shop, { id, ...body }, checkEtag),
    remove: deleteStock,
  }),
  ...routesOf({
    kind: "channel",
    title: "Channel",
    param: "code",
    name: code,
    body: channelBody,
    view: channelView,
    sortKeyOf: (channel) => fold(channel.code),
    put: (shop, code, body, checkEtag) => putChannel(shop, { code, ...body }, checkEtag),
    remove: deleteChannel,
  }),
];
