import * as z from "zod";
import type { Outcome } from "#platform/commands";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import { code, found, type ProblemCode, sku } from "#platform/values";
import { changeInbound, createInbound, type InboundCommand } from "./change.ts";
import { listInbounds } from "./list.ts";
import { findInbound } from "./records.ts";
import { amend } from "./rules/amend.ts";
import { type ChangeType, type Edited, type Inbound, STATUSES } from "./rules/inbound.ts";
import { receive, sendBack } from "./rules/receive.ts";
import { close, dispatch, type Shelves } from "./rules/transfer.ts";
import {
  amendmentBody,
  closingBody,
  commandBody,
  inboundBody,
  inboundParams,
  receiptBody,
  returnBody,
} from "./schemas.ts";
import { inboundSummaryView, inboundView, summaryViewOf, viewOf } from "./views.ts";

/** A repeat gets the very same answer, so `overdue` is as of the command. */
function answerOf({ result, repeated }: Outcome<Inbound>): Outcome<z.output<typeof inboundView>> {
  return { result: viewOf(result, result.change.at), repeated };
}

interface InboundCommandRoute<Body> {
  name: string;
  collection: string;
  summary: string;
  type: ChangeType;
  body: z.ZodType<Body>;
  problems?: ProblemCode[];
  isOfAllLines(body: Body): boolean;
  edit(inbound: Inbound, body: Body, shelves: Shelves): Edited;
}

/** A command that is posted to one of an inbound's collections and answers with the inbound. */
function inboundCommand<Body extends Omit<InboundCommand, "inboundId">>({
  collection,
  type,
  problems = [],
  isOfAllLines,
  edit,
  ...rest
}: InboundCommandRoute<Body>): Route {
  return creatingRoute({
    ...rest,
    method: "POST",
    path: `/v1/inbounds/{inboundId}/${collection}`,
    scope: "inventory:write",
    params: inboundParams,
    response: inboundView,
    problems: ["not_found", "id_reused", "wrong_state", ...problems],
    handle: (shop, { params, body }) =>
      changeInbound(
        shop,
        { type, command: { ...body, ...params }, isOfAllLines: isOfAllLines(body) },
        (inbound, shelves) => edit(inbound, body, shelves),
      ).then(answerOf),
  });
}

export const inboundRoutes: Route[] = [
  creatingRoute({
    name: "createInbound",
    method: "POST",
    path: "/v1/inbounds",
    summary: "Announce a purchase, or start a transfer between two locations",
    scope: "inventory:write",
    body: inboundBody,
    response: inboundView,
    problems: ["id_reused", "insufficient_stock"],
    handle: (shop, { body }) => createInbound(shop, body).then(answerOf),
  }),
  route({
    name: "listInbounds",
    method: "GET",
    path: "/v1/inbounds",
    summary: "List inbounds, a moment behind: those under way by when they are due, and others newest first",
    scope: "inventory:read",
    query: z.strictObject({
      status: z
        .enum([...STATUSES, "under_way", "overdue"])
        .optional()
        .describe("`under_way` is `open` or `in_transit`"),
      to: code.optional(),
      from: code.optional(),
      sku: sku.optional().describe("Only those that have still to bring it, all on one page"),
      ...paging,
    }),
    response: listOf(inboundSummaryView),
    async handle(shop, { query }) {
      const { items, next } = await listInbounds(shop, query);
      return { items: items.map((summary) => summaryViewOf(summary, shop.now())), next };
    },
  }),
  route({
    name: "getInbound",
    method: "GET",
    path: "/v1/inbounds/{inboundId}",
    summary: "Read an inbound",
    scope: "inventory:read",
    params: inboundParams,
    response: inboundView,
    problems: ["not_found"],
    handle: async (shop, { params: { inboundId } }) =>
      viewOf(found(await findInbound(shop, inboundId), `inbound "${inboundId}"`), shop.now()),
  }),
  inboundCommand({
    name: "amendInbound",
    collection: "amendments",
    summary: "Change an inbound's date or quantities",
    type: "amended",
    body: amendmentBody,
    problems: ["insufficient_stock"],
    isOfAllLines: ({ expectedAt }) => expectedAt !== undefined,
    edit: (inbound, body, shelves) => ({ inbound: amend(inbound, body, shelves) }),
  }),
  inboundCommand({
    name: "dispatchInbound",
    collection: "dispatches",
    summary: "Say that a transfer's goods have left their origin",
    type: "dispatched",
    body: commandBody,
    problems: ["insufficient_stock"],
    isOfAllLines: () => true,
    edit: (inbound, _, shelves) => dispatch(inbound, shelves),
  }),
  inboundCommand({
    name: "receiveInbound",
    collection: "receipts",
    summary: "Book goods that have come, in any number of parts, short or over",
    type: "received",
    body: receiptBody,
    isOfAllLines: () => false,
    edit: (inbound, { lines }, shelves) => receive(inbound, lines, shelves),
  }),
  inboundCommand({
    name: "sendRejectsBack",
    collection: "returns",
    summary: "Send a purchase's rejected units back to the supplier",
    type: "sent_back",
    body: returnBody,
    problems: ["insufficient_stock"],
    isOfAllLines: () => false,
    edit: (inbound, body) => sendBack(inbound, body),
  }),
  inboundCommand({
    name: "closeInbound",
    collection: "closings",
    summary: "Say that the rest of an inbound will not come",
    type: "closed",
    body: closingBody,
    isOfAllLines: () => true,
    edit: (inbound, { rest }, { stamp }) => close(inbound, rest, stamp.at),
  }),
];
