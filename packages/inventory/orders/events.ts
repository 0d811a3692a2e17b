import * as z from "zod";
import type { Announcer } from "#platform/shop";
import type { Json } from "#platform/values";
import { CHANGE_TYPES } from "./rules/order.ts";
import { orderRevisions, summaryOf } from "./store/records.ts";
import { orderSummaryView } from "./wire/views.ts";

export const orderEvents: Announcer = {
  itemType: orderRevisions.type,
  scope: "orders:read",
  eventTypes: CHANGE_TYPES.map((type) => `order.${type}`),
  eventsOf({ after }) {
    const order = orderRevisions.read(after);
    if (!order) return [];
    const { id, revision, change } = order;
    const data = z.encode(orderSummaryView, summaryOf(order)) as Json;
    return [{ type: `order.${change.type}`, source: [id, revision], at: change.at, data }];
  },
};
