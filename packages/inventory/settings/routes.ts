import * as z from "zod";
import { listOf, type Route, route } from "#http";
import { code, sku } from "#values";
import { stockId, stockIdText } from "../network/stock-id.ts";
import { loadNetwork } from "../network/store.ts";
import { assignVendorStock, VENDORS, vendorStock } from "../network/vendor-stocks.ts";
import { settingsPatch, settingsView } from "./schemas.ts";
import { patchSettings, readSettings } from "./settings.ts";

export const settingsRoutes: Route[] = [
  route({
    name: "patchSettings",
    method: "PATCH",
    path: "/v1/settings",
    summary: "Change settings for a SKU, a place, both, an item type, or the whole shop; null resets one",
    scope: "setup:write",
    body: z.strictObject({
      sku: sku.optional(),
      itemType: code.optional().describe("Changes the profile of this item type, and creates the type if need be"),
      stock: stockId.optional(),
      location: code.optional(),
      values: settingsPatch,
    }),
    response: settingsView,
    handle: (shop, { body: { values, ...scope } }) => patchSettings(shop, scope, values),
  }),
  route({
    name: "getSettings",
    method: "GET",
    path: "/v1/settings",
    summary: "Read the settings in force, and where each comes from",
    scope: "setup:read",
    query: z.strictObject({
      sku: sku.optional(),
      itemType: code.optional(),
      stock: stockIdText.optional(),
      location: code.optional(),
    }),
    response: settingsView,
    problems: ["not_found"],
    handle: (shop, { query }) => readSettings(shop, query),
  }),
  route({
    name: "getVendorStocks",
    method: "GET",
    path: "/v1/settings/vendor-stocks",
    summary: "Read which stock each vendor's API works on",
    scope: "setup:read",
    response: listOf(
      z.object({ vendor: z.enum(VENDORS), stock: z.int().optional().describe("Absent until first use") }),
    ),
    async handle(shop) {
      const network = await loadNetwork(shop);
      return { items: VENDORS.map((vendor) => ({ vendor, stock: vendorStock(network, vendor)?.id })) };
    },
  }),
  route({
    name: "putVendorStock",
    method: "PUT",
    path: "/v1/settings/vendor-stocks/{vendor}",
    summary: "Choose the stock that a vendor's API works on",
    scope: "setup:write",
    params: z.object({ vendor: z.enum(VENDORS) }),
    body: z.strictObject({ stock: stockId }),
    response: z.object({ vendor: z.enum(VENDORS), stock: z.int() }),
    handle: (shop, { params, body }) =>
      assignVendorStock(shop, params.vendor, body.stock).then(() => ({ ...params, ...body })),
  }),
];
