import * as z from "zod";
import { stockId, stockIdText } from "#inventory/network";
import { type Route, route } from "#platform/http";
import { code, editable, sku } from "#platform/values";
import type { Explained } from "./rules/scope.ts";
import { settingsPatch, settingsView } from "./schemas.ts";
import { patchSettings, readSettings } from "./settings.ts";

const fields = z.strictObject({
  sku: sku.optional(),
  itemType: code.optional().describe("Changes the profile of this item type, and creates the type if need be"),
  stock: stockId.optional(),
  location: code.optional(),
  values: settingsPatch,
});

const { body, tagged } = editable(fields, ({ values, sources }: Explained) => [values, sources]);
const view = tagged(settingsView);

export const settingsRoutes: Route[] = [
  route({
    name: "patchSettings",
    method: "PATCH",
    path: "/v1/settings",
    summary: "Change settings for a SKU, a place, both, an item type, or the whole shop; null resets one",
    scope: "setup:write",
    body,
    response: view,
    problems: ["stale_version"],
    handle(shop, { body: { form, checkEtag } }) {
      const { values, ...scope } = form;
      return patchSettings(shop, scope, values, checkEtag);
    },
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
    response: view,
    problems: ["not_found"],
    handle: (shop, { query }) => readSettings(shop, query),
  }),
];
