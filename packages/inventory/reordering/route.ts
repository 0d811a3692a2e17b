import * as z from "zod";
import { flagText, integerText, listOf, paging, type Route, route } from "#platform/http";
import { code, quantity, sku } from "#platform/values";
import { reorderReport } from "./report.ts";

const rowView = z
  .object({
    sku: z.string(),
    location: z.string(),
    sold: quantity.describe("In the period, shipped or not, less returns"),
    daysInStock: z.number().describe("The days of the period on which it could be sold"),
    salesPerDay: quantity.optional().describe("Absent if nothing was sold"),
    daysOfCover: z.number().optional().describe("How long `available` less `waiting` lasts at that rate"),
    available: quantity,
    waiting: quantity.describe("This location's part of the open orders that are not routed yet"),
    incoming: quantity.describe("Due within the lead time"),
    overdue: quantity.describe("The part of `incoming` whose date has passed"),
    incomingLater: quantity.describe("Due after the lead time, and not counted"),
    projected: quantity.describe("`available` − `waiting` + `incoming`"),
    leadTimeDays: z.int(),
    safetyStock: quantity,
    packSize: quantity,
    reorderPoint: quantity,
    toOrder: quantity,
  })
  .meta({ id: "ReorderRow" });

export const reorderRoute: Route = route({
  name: "listReorderRows",
  method: "GET",
  path: "/v1/reports/reorder",
  summary: "List a location's SKUs with their sales a day, days of cover and a quantity to order",
  scope: "inventory:read",
  query: z.strictObject({
    location: code,
    sku: sku.optional(),
    toOrder: flagText().optional().describe("Only the SKUs that need ordering, or with false only those that do not"),
    days: integerText(z.int().min(7).max(365))
      .default(28)
      .describe("The days before today whose sales count; 28 by default"),
    ...paging,
  }),
  response: listOf(rowView),
  problems: ["not_found"],
  handle: (shop, { query }) => reorderReport(shop, query),
});
