import * as z from "zod";
import type { Announcer } from "#platform/shop";
import type { Json } from "#platform/values";
import { invoiceSummaryView } from "../rules/invoice.ts";
import { invoices } from "./records.ts";

export const billingEvents: Announcer[] = [
  {
    itemType: invoices.type,
    scope: "billing:read",
    eventTypes: ["invoice.issued"],
    eventsOf({ after }) {
      const invoice = invoices.read(after);
      if (!invoice) return [];
      const data = z.encode(invoiceSummaryView, invoice) as Json;
      return [{ type: "invoice.issued", source: [invoice.id], at: invoice.issuedAt, data }];
    },
  },
];
