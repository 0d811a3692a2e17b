import * as z from "zod";
import { creatingRoute, listOf, paging, type Route, route } from "#platform/http";
import type { Announcer } from "#platform/shop";
import { code, commandId, editable, instant, isLimited, text } from "#platform/values";
import { limitsView } from "#services/access";
import { DELIVERY_STATES, WEBHOOKS, type Webhook, webhooks } from "./records.ts";
import { eventScopesOf, readableEvents, shownDelivery, unreadableEvents } from "./scopes.ts";
import {
  deleteWebhook,
  getDelivery,
  getWebhook,
  listDeliveries,
  putWebhook,
  replay,
  withoutSecret,
} from "./webhooks.ts";

const secret = z
  .string()
  .regex(
    /^whsec_([A-Za-z0-9+/]{4}){8,21}([A-Za-z0-9+/]{2}==|[A-Za-z0-9+/]{3}=)?$/,
    "Must be whsec_ and 24 to 64 bytes in base64",
  );

const webhookView = z
  .object({
    id: z.string(),
    url: z.string(),
    events: z.array(z.string()).optional(),
    enabled: z.boolean(),
    ...limitsView,
    createdAt: instant,
    secret: z.string().optional().describe("Only the answer that makes a secret has it"),
  })
  .meta({ id: "Webhook" });

const deliveryView = z
  .object({
    id: z.string(),
    type: z.string(),
    at: instant,
    data: z.unknown().describe("Null without the scope that reads it"),
    state: z.enum(DELIVERY_STATES),
    attempts: z.array(z.object({ at: instant, status: z.int().optional(), error: z.string().optional() })),
  })
  .meta({ id: "Delivery" });

const oneWebhook = {
  path: "/v1/webhooks/{webhook}",
  params: z.object({ webhook: code }),
  problems: ["not_found" as const],
};
const oneDelivery = {
  ...oneWebhook,
  path: "/v1/webhooks/{webhook}/deliveries/{id}",
  params: z.object({ webhook: code, id: code }),
  response: deliveryView,
};

export function webhookRoutes(announcers: readonly Announcer[]): Route[] {
  const scopes = eventScopesOf(announcers);
  const eventType = z.enum([...scopes.keys()]);
  const fields = z.strictObject({
    url: text(2000),
    events: z.array(eventType).min(1).max(100).optional().describe("All that you may read by default"),
    enabled: z.boolean().default(true),
    secret: secret.optional(),
  });
  // Reads do not show the secret, so the etag does not cover it.
  const { body, tagged } = editable(fields, ({ url, events, enabled }: Webhook) => [url, events, enabled]);
  const view = tagged(webhookView);
  return [
    creatingRoute({
      ...oneWebhook,
      name: "putWebhook",
      method: "PUT",
      summary: "Create or replace a webhook",
      scope: "webhooks:write",
      body,
      response: view,
      problems: ["stale_version"],
      handle(shop, { params, body: { form, checkEtag } }) {
        const [events, withheld] = [readableEvents(shop, scopes, form.events), unreadableEvents(shop, scopes)];
        return putWebhook(shop, params.webhook, { ...form, events, withheld }, checkEtag);
      },
    }),
    route({
      name: "listWebhooks",
      method: "GET",
      path: "/v1/webhooks",
      summary: "List webhooks",
      scope: "webhooks:read",
      query: z.strictObject(paging),
      response: listOf(view),
      async handle(shop, { query }) {
        const { items, next } = await shop.table.page(WEBHOOKS, query, webhooks.read);
        return { items: items.map(withoutSecret), next };
      },
    }),
    route({
      ...oneWebhook,
      name: "getWebhook",
      method: "GET",
      summary: "Read a webhook",
      scope: "webhooks:read",
      response: view,
      handle: (shop, { params }) => getWebhook(shop, params.webhook).then(withoutSecret),
    }),
    route({
      ...oneWebhook,
      name: "deleteWebhook",
      method: "DELETE",
      summary: "Delete a webhook; what it has not yet been sent is dropped",
      scope: "webhooks:write",
      handle: (shop, { params }) => deleteWebhook(shop, params.webhook),
    }),
    route({
      ...oneWebhook,
      name: "listDeliveries",
      method: "GET",
      path: "/v1/webhooks/{webhook}/deliveries",
      summary: "Read a webhook's delivery log, newest first",
      scope: "webhooks:read",
      query: z.strictObject({ state: z.enum(DELIVERY_STATES).optional(), ...paging }),
      response: listOf(deliveryView),
      async handle(shop, { params, query }) {
        const { items, next } = await listDeliveries(shop, params.webhook, query);
        return { items: items.map((one) => shownDelivery(shop, scopes, one)), next };
      },
    }),
    route({
      ...oneDelivery,
      name: "getDelivery",
      method: "GET",
      summary: "Read a delivery",
      scope: "webhooks:read",
      handle: async (shop, { params }) => shownDelivery(shop, scopes, await getDelivery(shop, params)),
    }),
    creatingRoute({
      ...oneDelivery,
      name: "replayDelivery",
      method: "POST",
      path: `${oneDelivery.path}/replays`,
      summary: "Send an event again",
      scope: "webhooks:write",
      body: z.strictObject({ id: commandId.optional() }).prefault({}),
      problems: ["not_found", "id_reused"],
      async handle(shop, { params, body }) {
        // A command decides on all webhooks, so this is what keeps a limited caller to its own.
        if (isLimited(shop.caller)) await getWebhook(shop, params.webhook);
        const { result, repeated } = await replay(shop, params, body.id);
        return { result: shownDelivery(shop, scopes, result), repeated };
      },
    }),
  ];
}
