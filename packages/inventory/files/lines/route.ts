import * as z from "zod";
import { type Route, rawBytes, transferRoute } from "#platform/http";
import { Problem, quantity } from "#platform/values";
import { errorView, importQuery, passedRowView } from "../imports/schemas.ts";

const linesView = z
  .object({
    lines: z.array(z.object({ sku: z.string(), quantity })).describe("One for each SKU, as an inbound takes them"),
    newSkus: z.array(z.string()).describe("Those that the shop does not know, and that an inbound would create"),
    columns: z.object({ sku: z.string(), quantity: z.string() }).describe("The headers that were taken"),
    rows: z.int().describe("The filled rows apart from the header"),
    passedOver: z.array(passedRowView).describe("The rows that give no line, each with its reason"),
    errors: z.array(errorView).describe("The rows that `skipBadRows` left out"),
    notes: z.array(z.string()).describe("What to know about how the file was read"),
  })
  .meta({ id: "InboundLines" });

const { skipBadRows, skuColumn, quantityColumn, sheet, decimal, delimiter, encoding, quotes } = importQuery.shape;

export const inboundLinesRoute: Route = transferRoute({
  name: "readInboundLines",
  method: "POST",
  path: "/v1/inbound-lines",
  summary: "Read an inbound's lines from a CSV, TSV or xlsx file. It changes nothing",
  scope: "inventory:write",
  query: z.strictObject({
    skipBadRows: skipBadRows.describe("Give the other rows' lines, and list the bad ones"),
    ...{ skuColumn, quantityColumn, sheet, decimal, delimiter, encoding, quotes },
  }),
  body: rawBytes,
  response: linesView,
  statuses: [200],
  async handle(shop, { query, body }) {
    if (!body) throw new Problem("unreadable", "Send the file as the body.");
    // The parsers are loaded on first use.
    const { readLines } = await import("./read.ts");
    return { done: await readLines(shop, body, query) };
  },
});
