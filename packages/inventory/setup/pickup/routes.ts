import * as z from "zod";
import { loadNetwork, stockIdText, withDestination, zoneQuery } from "#inventory/network";
import { creatingRoute, integerText, listOf, paging, type Route, route } from "#platform/http";
import { pageOf, sortable } from "#platform/table";
import { addressFields, code, displayName, editable, found, identifier, invalid, sku, text } from "#platform/values";
import { deletePickupPoint, isPickupSearchOpen, putPickupPoint, setPickupSearch } from "./points.ts";
import { findPickupPoints } from "./search.ts";

export const MAX_PICKUP_SKUS = 100;

const one = { path: "/v1/locations/{code}/pickup-point", params: z.object({ code }) };
const pointBody = z.strictObject({
  enabled: z.boolean().default(true),
  name: displayName.optional().describe("What buyers see; the location's name by default"),
  description: text(1000).optional(),
});
const pointFields = { location: z.string(), ...pointBody.shape };
const { body, tagged } = editable(pointBody);
const pointView = tagged(z.object(pointFields).meta({ id: "PickupPoint" }));
const openness = z.strictObject({ open: z.boolean() });

export const pickupRoutes: Route[] = [
  creatingRoute({
    ...one,
    name: "putPickupPoint",
    method: "PUT",
    summary: "Let buyers collect orders at a location that has a city and a street",
    scope: "setup:write",
    body,
    response: pointView,
    problems: ["not_found", "wrong_state", "stale_version"],
    handle: (shop, { params, body }) => putPickupPoint(shop, { location: params.code, ...body.form }, body.checkEtag),
  }),
  route({
    ...one,
    name: "getPickupPoint",
    method: "GET",
    summary: "Read a location's pickup point",
    scope: "setup:read",
    response: pointView,
    problems: ["not_found"],
    handle: async (shop, { params }) =>
      found((await loadNetwork(shop)).get("pickupPoint", params.code), `pickup point at "${params.code}"`),
  }),
  route({
    ...one,
    name: "deletePickupPoint",
    method: "DELETE",
    summary: "End pickup at a location",
    scope: "setup:write",
    problems: ["not_found"],
    handle: (shop, { params }) => deletePickupPoint(shop, params.code),
  }),
  route({
    name: "findPickupPoints",
    method: "GET",
    path: "/v1/pickup-points",
    summary: "Find a stock's pickup points, near a place and holding SKUs",
    scope: "inventory:read",
    query: z.strictObject({
      stock: stockIdText.optional().describe("Give this or channel"),
      channel: code.optional(),
      near: identifier(255).optional().describe("A postcode or a city"),
      ...zoneQuery,
      radiusKm: integerText(z.int()).optional().describe("Required with near"),
      sku: z.array(sku).max(MAX_PICKUP_SKUS).optional(),
      ...paging,
    }),
    response: listOf(z.object({ ...pointFields, ...addressFields, distanceKm: z.number().optional() })),
    problems: ["not_found"],
    async handle(shop, { query }) {
      const { near, country, radiusKm } = query;
      const area = near !== undefined && radiusKm !== undefined ? { near, country, radiusKm } : undefined;
      if (!area && (near ?? radiusKm) !== undefined) throw invalid(["near"], "Give near and radiusKm together");
      const points = await findPickupPoints(shop, { ...withDestination(query), area, skus: query.sku });
      const ranked = points.map(({ location, point, distanceKm }, rank) => ({
        ...location,
        ...point,
        name: point.name ?? location.name,
        distanceKm,
        rank,
      }));
      return pageOf(ranked, ({ rank }) => sortable(rank), query);
    },
  }),
  route({
    name: "getPickupSearch",
    method: "GET",
    path: "/v1/settings/pickup-search",
    summary: "Read whether Magento's pickup search is open to callers without a token",
    scope: "setup:read",
    response: openness,
    handle: async (shop) => ({ open: await isPickupSearchOpen(shop) }),
  }),
  route({
    name: "putPickupSearch",
    method: "PUT",
    path: "/v1/settings/pickup-search",
    summary: "Open Magento's pickup search to callers without a token, or close it",
    scope: "setup:write",
    body: openness,
    response: openness,
    handle: (shop, { body }) => setPickupSearch(shop, body),
  }),
];
