import { Webhook as Signer } from "standardwebhooks";
import * as z from "zod";
import { defineJobType, failure, type JobType, jobItem, success } from "#jobs";
import { CallFailed, call } from "#outbound";
import type { Shop } from "#shop";
import { editRecords, type Item } from "#table";
import { type Instant, SECOND, toIso } from "#values";
import { type Attempt, type Delivery, deliveries, WEBHOOK_QUEUE, type Webhook, webhooks } from "./records.ts";

const TIMEOUT_MS = 10_000;
const ATTEMPTS_KEPT = 50;

export const deliverWebhook: JobType<{ webhook: string; id: string }> = defineJobType({
  id: "webhook.deliver",
  label: "Deliver an event to a webhook",
  internal: true,
  payload: z.object({ webhook: z.string(), id: z.string() }),
  // 5 s, 10 s, 20 s and so on: about a day in all.
  maxRetries: 14,
  retryDelaySeconds: 5,
  backoff: "exponential",
  async run(key, { shop, job }) {
    const [hookItem, deliveryItem] = await shop.table.getMany([webhooks.key({ id: key.webhook }), deliveries.key(key)]);
    const [webhook, delivery] = [webhooks.read(hookItem), deliveries.read(deliveryItem)];
    if (!webhook || !delivery) return success("The webhook or its event is gone.");

    const attempt = webhook.enabled
      ? await post(shop, webhook, delivery)
      : { at: shop.now(), error: "The webhook is disabled" };
    const isDelivered = attempt.status !== undefined && attempt.status >= 200 && attempt.status < 300;
    const isLast = !webhook.enabled || job.retries >= job.maxRetries;
    await logAttempt(shop, key, attempt, isDelivered ? "delivered" : isLast ? "failed" : "pending");
    const outcome = attempt.error ?? `The receiver answered ${attempt.status}`;
    return isDelivered ? success(outcome) : failure(outcome, isLast ? { maxRetries: 0 } : {});
  },
});

export function deliveryJob({ webhook, id }: Delivery, now: Instant): Item {
  return jobItem(deliverWebhook, { queue: WEBHOOK_QUEUE, payload: { webhook, id }, now });
}

async function post(shop: Shop, { url, secret }: Webhook, delivery: Delivery): Promise<Attempt> {
  const at = shop.now();
  const body = JSON.stringify({ type: delivery.type, timestamp: toIso(delivery.at), data: delivery.data });
  const headers = {
    "content-type": "application/json",
    "webhook-id": delivery.id,
    "webhook-timestamp": String(Math.floor(at / SECOND)),
    "webhook-signature": new Signer(secret).sign(delivery.id, new Date(at), body),
  };
  try {
    const { status } = await call(shop.environment, { url, method: "POST", headers, body, timeoutMs: TIMEOUT_MS });
    return { at, status };
  } catch (error) {
    if (error instanceof CallFailed) return { at, error: error.message };
    throw error;
  }
}

function logAttempt(
  shop: Shop,
  key: Pick<Delivery, "webhook" | "id">,
  attempt: Attempt,
  state: Delivery["state"],
): Promise<void> {
  return editRecords(shop.table, async (unit) => {
    const delivery = await unit.get(deliveries, key);
    if (delivery)
      unit.put(deliveries, { ...delivery, state, attempts: [...delivery.attempts, attempt].slice(-ATTEMPTS_KEPT) });
  });
}
