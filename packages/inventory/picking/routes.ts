import * as z from "zod";
import { loadNetwork } from "#inventory/network";
import { requested } from "#inventory/network/rules";
import { orderView } from "#inventory/orders";
import { listOf, paging, type Route, route } from "#platform/http";
import { code, instant, orderId, quantity } from "#platform/values";
import { pickList } from "./pick-list.ts";
import { withBarcodes } from "./queue.ts";
import { queueAt, queueEntries, STAGES } from "./records.ts";
import { SLIP_BARCODE } from "./rules/slip-barcode.ts";

const MAX_FULFILLMENTS = 50;

const fulfillmentView = orderView.shape.fulfillments.element;

const ofOrder = {
  orderId: z.string(),
  placedAt: instant,
  shipBy: instant.optional(),
  barcode: z.string().describe("For the fulfillment's packing slip. It never changes"),
};

const waitingView = z
  .object({
    ...ofOrder,
    fulfillmentId: z.string(),
    status: fulfillmentView.shape.status,
    shipping: fulfillmentView.shape.shipping,
    recipientName: z.string().optional(),
    lineCount: z.int(),
    units: quantity,
  })
  .meta({ id: "WaitingFulfillment" });

const rowView = z.object({
  sku: z.string(),
  quantity,
  storageLocation: z.string().optional(),
  batch: z.string().optional(),
  expiresAt: instant.optional(),
  notOnHand: z.literal(true).optional().describe("The books have no units here for it that can sell"),
  for: z.array(z.object({ orderId: z.string(), fulfillmentId: z.string(), quantity })),
});

const pickListView = z
  .object({
    location: z.string(),
    rows: z.array(rowView).describe("By shelf, and then by expiry. Only unpacked fulfillments have any"),
    fulfillments: z.array(
      z.object({
        ...fulfillmentView.shape,
        ...ofOrder,
        held: z.literal(true).optional().describe("Its order is a hold that has not been confirmed"),
      }),
    ),
  })
  .meta({ id: "PickList" });

const atLocation = {
  scope: "orders:read" as const,
  params: z.object({ location: code }),
  problems: ["not_found" as const],
};

export const pickingRoutes: Route[] = [
  route({
    ...atLocation,
    name: "listWaitingFulfillments",
    method: "GET",
    path: "/v1/locations/{location}/fulfillments",
    summary: "List the fulfillments that wait at a location, oldest order first, a moment behind",
    query: z.strictObject({
      stage: z.enum(STAGES).default("unpacked").describe("`packed` also has those that are ready for pickup"),
      barcode: z
        .array(z.string().regex(SLIP_BARCODE, "Must be the barcode of a packing slip"))
        .max(MAX_FULFILLMENTS)
        .optional()
        .describe("Only those with these packing slips, at either stage, in the order asked"),
      ...paging,
    }),
    response: listOf(waitingView),
    async handle(shop, { params, query }) {
      const location = requested(await loadNetwork(shop), "location", params.location).code;
      if (query.barcode) return { items: await withBarcodes(shop, location, query.barcode) };
      return shop.table.page(queueAt(location, query.stage), query, queueEntries.read);
    },
  }),
  route({
    ...atLocation,
    name: "makePickList",
    method: "POST",
    path: "/v1/locations/{location}/pick-lists",
    summary: "Say which shelves and lots to pick some fulfillments from. It changes nothing",
    body: z.strictObject({
      fulfillments: z
        .array(z.strictObject({ orderId, fulfillmentId: code }))
        .min(1)
        .max(MAX_FULFILLMENTS)
        .describe("The first gets the units that expire first"),
    }),
    response: pickListView,
    async handle(shop, { params, body }) {
      const network = await loadNetwork(shop);
      const location = requested(network, "location", params.location).code;
      return pickList(shop, { network, location }, body.fulfillments);
    },
  }),
];
