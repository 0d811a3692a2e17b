import * as z from "zod";
import type { Announcer } from "#platform/shop";
import type { Json } from "#platform/values";
import { inboundRevisions, summaryOf } from "./records.ts";
import { CHANGE_TYPES } from "./rules/inbound.ts";
import { inboundSummaryView, summaryViewOf } from "./views.ts";

export const inboundEvents: Announcer = {
  itemType: inboundRevisions.type,
  eventTypes: CHANGE_TYPES.map((type) => `inbound.${type}`),
  eventsOf({ after }) {
    const inbound = inboundRevisions.read(after);
    if (!inbound) return [];
    const { id, revision, change } = inbound;
    const data = z.encode(inboundSummaryView, summaryViewOf(summaryOf(inbound), change.at)) as Json;
    return [{ type: `inbound.${change.type}`, source: [id, revision], at: change.at, data }];
  },
};
