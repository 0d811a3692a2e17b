import { randomBytes } from "node:crypto";
import { commit, type Outcome } from "#platform/commands";
import { allowedNetworks, refusalOfUrl } from "#platform/outbound";
import type { Shop } from "#platform/shop";
import { editRecords, type Page, type Paging } from "#platform/table";
import { type EtagCheck, found, invalid, reachOf, toIso } from "#platform/values";
import { limitsOf } from "#services/access";
import { deliveryJob } from "./deliver.ts";
import { type Delivery, deliveries, deliveriesTo, isInTimeOf, type Webhook, webhooks } from "./records.ts";

type Settings = Pick<Webhook, "url" | "events" | "withheld" | "enabled"> & { secret?: string };
type Shown = Omit<Webhook, "secret"> & { secret?: string };

export function withoutSecret({ secret, ...rest }: Webhook): Shown {
  return rest;
}

/** A new webhook gets a secret, shown this once, unless it brings its own. An existing one keeps what it has. */
export function putWebhook(shop: Shop, id: string, settings: Settings, checkEtag?: EtagCheck): Promise<Outcome<Shown>> {
  const refusal = refusalOfUrl(settings.url, allowedNetworks(shop.environment));
  if (refusal) throw invalid(["url"], refusal);
  const fresh = `whsec_${randomBytes(32).toString("base64")}`;
  return editRecords(shop.table, async (unit) => {
    const before = await unit.get(webhooks, { id });
    checkEtag?.(before, settings);
    const secret = settings.secret ?? (before?.plain ? undefined : before?.secret) ?? fresh;
    const kept = { id: before?.id ?? id, createdAt: before?.createdAt ?? shop.now(), revision: 0 };
    // An admin who only pauses a partner's webhook must not open the whole shop to that partner.
    const reach = before?.url === settings.url ? reachOf(before) : undefined;
    // A new webhook has no earlier deliveries, and whoever asks for an event may read it.
    const unread = before && (before.url === settings.url ? before : settings).withheld;
    const withheld = unread?.filter((type) => settings.events?.includes(type) === false);
    const webhook = unit.put(webhooks, { ...settings, ...kept, ...limitsOf(shop.caller), ...reach, withheld, secret });
    return { result: secret === fresh ? webhook : withoutSecret(webhook), repeated: before !== undefined };
  });
}

export async function getWebhook(shop: Shop, id: string): Promise<Webhook> {
  return found(await webhooks.load(shop.table, { id }), `webhook "${id}"`);
}

export async function deleteWebhook(shop: Shop, id: string): Promise<void> {
  await getWebhook(shop, id);
  await shop.table.writeUnlessOutdated({ delete: webhooks.key({ id }) });
}

export async function listDeliveries(
  shop: Shop,
  webhook: string,
  query: Paging & { state?: Delivery["state"] },
): Promise<Page<Delivery>> {
  const { createdAt } = await getWebhook(shop, webhook);
  return shop.table.page({ ...deliveriesTo(webhook), from: toIso(createdAt) }, query, (item) => {
    const delivery = deliveries.read(item);
    return query.state === undefined || delivery?.state === query.state ? delivery : undefined;
  });
}

export async function getDelivery(shop: Shop, key: Pick<Delivery, "webhook" | "id">): Promise<Delivery> {
  const [webhook, delivery] = await Promise.all([getWebhook(shop, key.webhook), deliveries.load(shop.table, key)]);
  return found(delivery && isInTimeOf(webhook, delivery) ? delivery : undefined, `delivery "${key.id}"`);
}

/** Sends an event again under its own id, with a full set of retries. */
export function replay(shop: Shop, key: Pick<Delivery, "webhook" | "id">, id?: string): Promise<Outcome<Delivery>> {
  return commit(shop, { kind: "replay", id, content: key }, async (shop) => {
    const before = await getDelivery(shop, key);
    const pending: Delivery = { ...before, revision: before.revision + 1, state: "pending" };
    return { result: pending, records: [deliveryJob(pending, shop.now())], writes: [deliveries.save(pending, before)] };
  });
}
