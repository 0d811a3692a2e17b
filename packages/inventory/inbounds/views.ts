import * as z from "zod";
import { type Instant, instant, metadata, quantity } from "#platform/values";
import { isOverdue } from "./list.ts";
import { type InboundSummary, summaryOf } from "./records.ts";
import { type Inbound, missingOf, openOf, receivedOf, STATUSES } from "./rules/inbound.ts";

const headFields = {
  id: z.string(),
  status: z.enum(STATUSES),
  overdue: z.boolean().describe("Goods are still to come, and their date has passed. They back no new promise"),
  to: z.string(),
  from: z.string().optional().describe("Present on a transfer"),
  expectedAt: instant,
  supplier: z.string().optional(),
  reference: z.string().optional(),
  createdAt: instant,
  updatedAt: instant,
  revision: z.int(),
};

export const inboundSummaryView = z.object({ ...headFields, lineCount: z.int() }).meta({ id: "InboundSummary" });

export const inboundView = z
  .object({
    ...headFields,
    dispatchedAt: instant.optional(),
    closedAt: instant.optional(),
    lines: z.array(
      z.object({
        sku: z.string(),
        quantity,
        open: quantity.describe("Still to come"),
        accepted: quantity,
        rejected: quantity.describe("Came on hand, and do not sell"),
        excess: quantity.describe("What came beyond `quantity`"),
        sentBack: quantity.optional().describe("Rejected units that went back to the supplier"),
        replaced: quantity.optional().describe("Those of them that it will replace"),
        dropped: quantity.optional().describe("Had not left when the inbound was closed"),
        lost: quantity.optional().describe("Were in transit when it was closed, and are written off"),
        returned: quantity.optional().describe("Were in transit when it was closed, and are back at the origin"),
      }),
    ),
    metadata: metadata.optional(),
  })
  .meta({ id: "Inbound" });

export function summaryViewOf(summary: InboundSummary, now: Instant): z.output<typeof inboundSummaryView> {
  return { ...summary, overdue: isOverdue(summary, now) };
}

export function viewOf(inbound: Inbound, now: Instant): z.output<typeof inboundView> {
  const { closing } = inbound;
  const lines = inbound.lines.map((line) => ({
    accepted: 0,
    rejected: 0,
    ...line,
    open: openOf(inbound, line),
    excess: Math.max(0, receivedOf(line) - line.quantity),
    ...(closing && { [closing.rest]: missingOf(line) }),
  }));
  return { ...inbound, ...summaryViewOf(summaryOf(inbound), now), closedAt: closing?.at, lines };
}
