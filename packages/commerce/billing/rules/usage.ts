import * as z from "zod";
import {
  code,
  commandId,
  type Instant,
  instant,
  invalid,
  nonNegativeQuantity,
  type Path,
  sameName,
} from "#platform/values";
import { billingTime } from "./schedule.ts";
import {
  hasEnded,
  nearestRunning,
  partStartAt,
  periodAt,
  periodIfAny,
  phaseAt,
  requireRunning,
  type Subscription,
} from "./subscription.ts";
import { clipped, type Window } from "./window.ts";

export const usageRequest = z.strictObject({
  id: commandId,
  subscription: code,
  meter: code,
  quantity: nonNegativeQuantity,
  at: billingTime.optional().describe("When an event happened; now by default"),
  from: billingTime.optional().describe("When a level began; now by default"),
  to: instant
    .refine((to) => to < Date.UTC(10_000, 0), "Must be before the year 10000")
    .optional()
    .describe("When it ended. Without this, it holds from then on"),
});

export const usageView = z
  .object({
    ...usageRequest.shape,
    recordedAt: instant,
    voidedAt: instant.optional().describe("It counts for nothing"),
  })
  .meta({ id: "Usage", description: "An event has `at`, and a level has `from`" });

export type UsageRequest = z.infer<typeof usageRequest>;

export type Usage = Omit<UsageRequest, "at" | "from"> & {
  recordedAt: Instant;
  voidedAt?: Instant;
  /** The start of the part under which an event was added up. A plan change at that very moment may move its `at` out. */
  talliedAt?: Instant;
} & ({ at: Instant; from?: undefined } | { at?: undefined; from: Instant });

export type UsageEvent = Usage & { at: Instant };
export type UsageLevel = Usage & { from: Instant };

export function isAhead({ at, recordedAt }: Usage): boolean {
  return at !== undefined && at > recordedAt;
}

/** The subscription that a request at `path` names, which must exist. */
export function named(subscription: Subscription | undefined, request: UsageRequest, path: Path): Subscription {
  if (!subscription) throw invalid([...path, "subscription"], `There is no subscription "${request.subscription}"`);
  return subscription;
}

/** The record that a request at `path` makes, unless the subscription cannot take it. */
export function accepted(subscription: Subscription, request: UsageRequest, now: Instant, path: Path): Usage {
  const { id, quantity, at, from, to } = request;
  const time = from ?? at ?? now;
  const timePath = [...path, from === undefined ? "at" : "from"];
  const { plan } = phaseAt(subscription, time);
  const meter = plan.meters.find(({ code }) => sameName(code, request.meter));
  if (!meter) {
    const known = plan.meters.map(({ code }) => code).join(", ") || "none";
    throw invalid([...path, "meter"], `Must be a meter of the plan ${plan.id}, which has ${known}`);
  }
  const record = { id, subscription: subscription.id, meter: meter.code, quantity, recordedAt: now };

  if (meter.measures === "events") {
    const stray = (["from", "to"] as const).find((field) => request[field] !== undefined);
    if (stray) throw invalid([...path, stray], `The meter ${meter.code} counts events, which have only "at"`);
    requireRunning(subscription, time, timePath);
    return { ...record, at: time };
  }
  if (at !== undefined && from !== undefined) throw invalid([...path, "at"], 'Give "from" or "at", not both');
  if (to !== undefined && to <= time) throw invalid([...path, "to"], 'Must be after "from"');
  // A level may reach beyond the subscription at either end, so long as it touches it.
  const startsWithin = (to ?? Infinity) > subscription.startsAt;
  requireRunning(subscription, startsWithin ? Math.max(time, subscription.startsAt) : time, timePath);
  return { ...record, from: time, to };
}

/** The record as it is stored when it is filed under `subscription`. */
export function asFiled(subscription: Subscription, usage: Usage): Usage {
  return usage.at === undefined || isAhead(usage)
    ? usage
    : { ...usage, talliedAt: partStartAt(subscription, usage.at) };
}

export function windowOf({ from, to = Infinity }: Pick<UsageLevel, "from" | "to">): Window {
  return { from, to };
}

/** The periods, of those that may have been invoiced, whose charges the record can change. */
export function lateWindow(subscription: Subscription, usage: Usage): Window | undefined {
  const billedAt = nearestRunning(subscription, usage.at ?? usage.from);
  const touched = usage.at === undefined ? windowOf(usage) : { from: billedAt, to: billedAt + 1 };
  const late = clipped(touched, subscription.sealed);
  return late && { from: periodAt(subscription, late.from).from, to: periodAt(subscription, late.to - 1).to };
}

/**
 * The windows around `times` that a period's limits apply to. The running period and all later ones are one window,
 * since a change of schedule could join them.
 */
export function limitedWindows(subscription: Subscription, times: readonly Instant[], now: Instant): Window[] {
  if (times.length === 0) return [];
  const toCome = { from: periodAt(subscription, nearestRunning(subscription, now)).from, to: Infinity };
  const windows = times.flatMap((at) => (at < toCome.from ? (periodIfAny(subscription, at) ?? []) : toCome));
  return [...new Map(windows.map((window) => [window.from, window])).values()];
}

/** Whether the last period has been sealed. Late usage then needs a correction invoice, since no other will follow. */
export function isSealedToTheEnd(subscription: Subscription): boolean {
  return hasEnded(subscription, subscription.sealed.to);
}
