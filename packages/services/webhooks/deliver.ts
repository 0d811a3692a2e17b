import * as z from "zod";
import { type Attempt, postEvent, succeeded } from "#platform/outbound";
import type { Shop } from "#platform/shop";
import { editRecords, type Item } from "#platform/table";
import type { Instant } from "#platform/values";
import { defineJobType, failure, type JobType, jobItem, RETRIES_FOR_A_DAY, success } from "#services/jobs";
import { type Delivery, deliveries, isInTimeOf, WEBHOOK_QUEUE, type Webhook, webhooks } from "./records.ts";

const ATTEMPTS_KEPT = 50;

export const deliverWebhook: JobType<{ webhook: string; id: string }> = defineJobType({
  id: "webhook.deliver",
  label: "Deliver an event to a webhook",
  internal: true,
  payload: z.object({ webhook: z.string(), id: z.string() }),
  ...RETRIES_FOR_A_DAY,
  async run(key, { shop, job }) {
    const [hookItem, deliveryItem] = await shop.table.getMany([webhooks.key({ id: key.webhook }), deliveries.key(key)]);
    const [webhook, delivery] = [webhooks.read(hookItem), deliveries.read(deliveryItem)];
    if (!webhook || !delivery || !isInTimeOf(webhook, delivery)) return success("The webhook or its event is gone.");

    const error = obstacleTo(delivery, webhook);
    const attempt: Attempt = error ? { at: shop.now(), error } : await postEvent(shop, webhook, delivery);
    const isDelivered = succeeded(attempt);
    const isLast = error !== undefined || job.retries >= job.maxRetries;
    await logAttempt(shop, key, attempt, isDelivered ? "delivered" : isLast ? "failed" : "pending");
    const outcome = attempt.error ?? `The receiver answered ${attempt.status}`;
    return isDelivered ? success(outcome) : failure(outcome, isLast ? { maxRetries: 0 } : {});
  },
});

function obstacleTo({ type }: Delivery, { enabled, withheld }: Webhook): string | undefined {
  if (!enabled) return "The webhook is disabled";
  return withheld?.includes(type) ? "The token that gave the webhook its URL may not read this event" : undefined;
}

export function deliveryJob({ webhook, id }: Delivery, now: Instant): Item {
  return jobItem(deliverWebhook, { queue: WEBHOOK_QUEUE, payload: { webhook, id }, now });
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
