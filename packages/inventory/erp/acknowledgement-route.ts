import * as z from "zod";
import { commandFields, lines, orderCommand } from "#inventory/orders";
import type { Route } from "#platform/http";
import { code } from "#platform/values";
import { acknowledgeOrder } from "./acknowledge.ts";

const acknowledgementBody = z.strictObject({
  ...commandFields,
  location: code.describe("Whose own system has booked the order"),
  lines: lines.optional().describe("By default, what waits at the location and what it can fill of the unrouted rest"),
});

export const acknowledgementRoute: Route = orderCommand({
  name: "acknowledgeOrder",
  collection: "acknowledgements",
  summary: "Say that a location's own system has booked the order, so that its next count settles it",
  body: acknowledgementBody,
  problems: ["exceeds_order", "hold_expired", "hold_cancelled"],
  run: acknowledgeOrder,
});
