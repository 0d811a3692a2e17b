import type { Attempt, PlainFormat } from "#platform/outbound";
import { defineRecord, joinKey, type Range, shardOf, type WideList, wideList } from "#platform/table";
import { DAY, fold, type Instant, type Json, toIso } from "#platform/values";
import type { Limits } from "#services/access";

export const WEBHOOK_QUEUE = "webhooks";

const LOG_RETENTION = 30 * DAY;

/** It has the locations and channels of whoever gave it its URL, and expires with whoever last put it. */
export interface Webhook extends Limits {
  id: string;
  revision: number;
  url: string;
  /** Event types; all of them when absent. */
  events?: string[];
  /** Event types that whoever gave it its URL could not read. Earlier deliveries of them do not go there. */
  withheld?: string[];
  enabled: boolean;
  /** Signing needs the secret itself, so unlike a token it cannot be stored as a hash. */
  secret: string;
  plain?: PlainFormat;
  createdAt: Instant;
}

export const WEBHOOKS: Range = { partition: "WEBHOOKS" };

export const webhooks = defineRecord<{ id: string }, Webhook>({
  type: "webhook",
  key: ({ id }) => ({ pk: WEBHOOKS.partition, sk: fold(id) }),
});

export const DELIVERY_STATES = ["pending", "delivered", "failed"] as const;

/** One event for one webhook. */
export interface Delivery {
  webhook: string;
  /** The event's id, which the receiver sees as `webhook-id`. */
  id: string;
  revision: number;
  type: string;
  at: Instant;
  data: Json;
  state: (typeof DELIVERY_STATES)[number];
  attempts: Attempt[];
}

/** An earlier event is not for it, even if a deleted webhook of the same id left a delivery behind. */
export function isInTimeOf({ createdAt }: Webhook, { at = createdAt }: { at?: Instant }): boolean {
  return at >= createdAt;
}

export function deliveriesTo(webhook: string): WideList {
  return { index: "gsi1", ...wideList(joinKey("WEBHOOK", fold(webhook)), 24), descending: true };
}

export const deliveries = defineRecord<Pick<Delivery, "webhook" | "id">, Delivery>({
  type: "delivery",
  key: ({ webhook, id }) => ({ pk: joinKey("DELIVERY", fold(webhook), id), sk: "DELIVERY" }),
  indexes: ({ webhook, id, at }) => ({ gsi1: { pk: shardOf(deliveriesTo(webhook), id), sk: joinKey(toIso(at), id) } }),
  expiresAt: ({ at, attempts }) => (attempts.at(-1)?.at ?? at) + LOG_RETENTION,
});
