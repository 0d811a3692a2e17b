import * as z from "zod";
import { type Route, route } from "#http";
import { code, nonNegativeQuantity, quantity, sku } from "#values";
import { stockId, stockIdText } from "../network/schemas.ts";
import { BACKORDER_MODES, SETTING_NAMES } from "../rules/settings.ts";
import { SOURCES } from "../rules/settings-scope.ts";
import { patchSettings, readSettings } from "./settings.ts";

const values = {
  manageStock: z.boolean(),
  backorders: z.enum(BACKORDER_MODES),
  minQty: quantity,
  minSaleQty: nonNegativeQuantity,
  maxSaleQty: nonNegativeQuantity.describe("0 means no maximum"),
  qtyIncrement: nonNegativeQuantity.describe("0 means any quantity"),
  decimalQty: z.boolean(),
  notifyBelow: nonNegativeQuantity,
  onlyLeftBelow: nonNegativeQuantity,
};

type Resettable = { [Name in keyof typeof values]: z.ZodOptional<z.ZodNullable<(typeof values)[Name]>> };
const resettable = Object.fromEntries(Object.entries(values).map(([name, schema]) => [name, schema.nullish()]));

const noneAsNull = z.codec(nonNegativeQuantity.nullable(), z.number(), {
  decode: (increment) => increment ?? 0,
  encode: (increment) => increment || null,
});

const settingsView = z
  .object({
    sku: z.string().optional(),
    stock: z.int().optional(),
    location: z.string().optional(),
    values: z.object({ ...values, qtyIncrement: noneAsNull }),
    sources: z.record(z.enum(SETTING_NAMES), z.enum(SOURCES)),
  })
  .meta({ id: "Settings" });

export const settingsRoutes: Route[] = [
  route({
    name: "patchSettings",
    method: "PATCH",
    path: "/v1/settings",
    summary: "Change settings for a SKU, a place, both, or the whole shop; null resets one",
    scope: "setup:write",
    body: z.strictObject({
      sku: sku.optional(),
      stock: stockId.optional(),
      location: code.optional(),
      values: z.strictObject(resettable as Resettable),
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
    query: z.strictObject({ sku: sku.optional(), stock: stockIdText.optional(), location: code.optional() }),
    response: settingsView,
    problems: ["not_found"],
    handle: (shop, { query }) => readSettings(shop, query),
  }),
];
