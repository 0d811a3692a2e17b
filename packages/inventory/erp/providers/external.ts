import * as z from "zod";
import { adjustmentEntryView } from "#inventory/books";
import { defineAdjustmentType } from "#inventory/books/rules";
import { orderView } from "#inventory/orders";
import { allowedNetworks, CallFailed, call, postEvent, refusalOfUrl, succeeded } from "#platform/outbound";
import type { Plugin } from "#platform/plugins";
import type { Shop } from "#platform/shop";
import { type Json, Problem, parseJson, validate } from "#platform/values";
import { failure, success } from "#services/jobs";
import { defineLocationProvider, local, type ProviderChange, type RemoteMatch } from "./provider.ts";

const SECRET = "STOCKYARD_PROVIDER_SECRET";
const LOOK_UP_TIMEOUT_MS = 5000;

const url = z.url({ protocol: /^https?$/, error: "Must be an http or https URL" }).max(2048);

const settings = z.strictObject({
  url: url.optional().describe("Where orders and adjustments are pushed. Without one, nothing is"),
  pushOrders: z.boolean().default(true),
  pushAdjustments: z.boolean().default(true),
  inferBookings: z
    .boolean()
    .default(true)
    .describe(
      "A figure that falls is taken to lack the oldest open orders. Turn it off if the system also sells elsewhere",
    ),
  token: z.string().max(128).optional().describe("The id of the system's own token. What it does is not pushed back"),
  lookupUrl: url.optional().describe("Where remote ids are searched"),
});

const ownTypes = [
  defineAdjustmentType({
    id: "external_increase",
    label: "Increase in the external system",
    change: ({ quantity }) => Math.abs(quantity),
  }),
  defineAdjustmentType({
    id: "external_decrease",
    label: "Decrease in the external system",
    change: ({ quantity }) => -Math.abs(quantity),
  }),
];

export const external = defineLocationProvider({
  id: "external",
  label: "An ERP or warehouse system keeps the figures",
  settings,
  ownsCounts: true,
  booksOrders: ({ url, pushOrders, inferBookings }) =>
    !inferBookings || !pushOrders ? "none" : url === undefined ? "all" : "pushed",
  adjustmentTypes: ownTypes,
  reveals: ({ url, pushOrders, pushAdjustments }) =>
    url === undefined ? [] : [...(pushOrders ? ["orders:read"] : []), ...(pushAdjustments ? ["inventory:read"] : [])],

  validate(form, settings) {
    for (const field of ["url", "lookupUrl"] as const) {
      const refusal = settings[field] && refusalOfUrl(settings[field], allowedNetworks(form.environment));
      if (refusal) form.error([field], refusal);
    }
  },

  findRemoteIds: async (search, { lookupUrl }, shop) => (lookupUrl ? lookUp(shop, lookupUrl, search) : []),

  follows(change, { url, pushOrders, pushAdjustments, token }) {
    if (url === undefined || (token !== undefined && change.actor === token)) return false;
    if (change.kind === "order") return pushOrders && change.type !== "acknowledged" && change.type !== "settled";
    if (change.kind === "level") return false;
    const { type, quantity, asOf, orderId, stocktakeId } = change.entry;
    const cameFromThere =
      type === "count" || (asOf !== undefined && stocktakeId === undefined) || ownTypes.some(({ id }) => id === type);
    // The system deducts an order's units itself once it has the order.
    const isInAnOrder = type === "sell" && orderId !== undefined && (pushOrders || quantity === 0);
    // A repair stands in for entries that were lost. A line that matched, or a lot on another shelf, changes no figure.
    const movesNothing = type === "repair" || (quantity === 0 && (stocktakeId !== undefined || type === "lot"));
    return pushAdjustments && !cameFromThere && !isInAnOrder && !movesNothing;
  },

  async afterChange(change, { id, location, remoteIds, settings, shop }) {
    if (settings.url === undefined) return success("The location no longer has a URL.");
    // Whoever gave this URL may have had no right to read what was queued for the one before.
    if (!(change.kind === "order" ? settings.pushOrders : settings.pushAdjustments))
      return success("The location is no longer told of such changes.");
    const { type, at, fields } = described(change);
    const data = {
      location: { code: location.code, remoteId: location.remoteId },
      remoteIds: [...remoteIds].map(([sku, remoteId]) => ({ sku, remoteId })),
      ...fields,
    } as Json;
    const receiver = { url: settings.url, secret: shop.environment[SECRET] };
    const attempt = await postEvent(shop, receiver, { id, type, at: at ?? shop.now(), data });
    const outcome = attempt.error ?? `The system answered ${attempt.status}`;
    return succeeded(attempt) ? success(outcome) : failure(outcome);
  },
});

function described(change: ProviderChange): { type: string; at?: number; fields: object } {
  if (change.kind === "order")
    return {
      type: `order.${change.type}`,
      at: change.order.updatedAt,
      fields: { order: z.encode(orderView, change.order) },
    };
  if (change.kind === "adjustment")
    return {
      type: "adjustment",
      at: change.entry.at,
      fields: { adjustment: z.encode(adjustmentEntryView, change.entry) },
    };
  return { type: "level", fields: change };
}

const matches = z.object({ items: z.array(z.object({ id: z.string().max(255), label: z.string().max(255) })) });

async function lookUp(shop: Shop, lookupUrl: string, search: Record<string, string>): Promise<RemoteMatch[]> {
  const url = new URL(lookupUrl);
  for (const [name, value] of Object.entries(search)) url.searchParams.set(name, value);
  try {
    const answer = await call(shop.environment, { url: url.href, method: "GET", timeoutMs: LOOK_UP_TIMEOUT_MS });
    if (!succeeded(answer)) throw new CallFailed(`It answered ${answer.status}`);
    return validate(matches, parseJson(answer.body)).items;
  } catch (error) {
    if (!(error instanceof CallFailed || error instanceof Problem)) throw error;
    // The parser's message quotes the body, which may be an error page that repeats a key in the URL.
    const cause = error instanceof CallFailed ? error.message : "Its answer is not {items: [{id, label}]}";
    throw new Problem("busy", `The external system could not be searched. ${cause}.`);
  }
}

export const locationProviders: Plugin[] = [local, external];
