import * as z from "zod";
import type { Announcer } from "#platform/shop";
import type { Json } from "#platform/values";
import { changesStatus, stocktakeRevisions, summaryOf } from "./records.ts";
import { summaryView } from "./schemas.ts";

const TYPES = { open: "stocktake.opened", posted: "stocktake.posted", cancelled: "stocktake.cancelled" };

export const stocktakeEvents: Announcer = {
  itemType: stocktakeRevisions.type,
  eventTypes: Object.values(TYPES),
  eventsOf({ after }) {
    const stocktake = stocktakeRevisions.read(after);
    if (!stocktake || !changesStatus(stocktake)) return [];
    const { id, revision, status, change } = stocktake;
    const data = z.encode(summaryView, summaryOf(stocktake)) as Json;
    return [{ type: TYPES[status], source: [id, revision], at: change.at, data }];
  },
};
