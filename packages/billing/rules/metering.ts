// From what was measured to what is billable, by asking each meter's plugins.
import * as z from "zod";
import type { Configured, Plugin, PluginChoice, Plugins } from "#plugins";
import { fold, type Instant, Problem, type Quantity, sameName, sum } from "#values";
import { type Meter, typeOf } from "./plan.ts";
import type { Part, Period, Subscription } from "./subscription.ts";
import type { Allowance, Portion, Span, UsageType } from "./usage-type.ts";
import { clipped, holds } from "./window.ts";

/** Events of one meter that were filed under the part that begins at `from`. */
export interface Tally {
  from: Instant;
  meter: string;
  sum: Quantity;
  count: number;
}

/** All that was measured in a period. Meters go by their folded codes. */
export interface Readings {
  tallies: Tally[];
  levels: Map<string, Span[]>;
}

export interface Billable {
  part: Part;
  meter: Meter;
  /** The free quantity that the plan or its plugin granted. */
  granted: Quantity;
  portions: Portion[];
}

export interface Grant {
  from: Instant;
  meter: string;
  granted: Quantity;
}

interface Metering {
  subscription: Subscription;
  period: Period;
  readings: Readings;
  /** Those of the period's invoice. They stand, whatever a plugin would say by now. */
  grants?: Grant[];
}

const freeAnswer = z.int().min(0);
const billAnswer = z.array(
  z.union([
    z.object({ quantity: z.int(), from: z.int(), to: z.int() }).refine(({ from, to }) => from <= to),
    z.strictObject({ quantity: z.int() }),
  ]),
);

export function billables(plugins: Plugins, metering: Metering): Billable[] {
  const { period, readings, grants = [] } = metering;
  // Events that went free under one plan count against the next, so a change does not renew the free quantity.
  const usedFree = new Map<string, Quantity>();
  return period.parts.flatMap((part) =>
    part.plan.meters.map((meter) => {
      const { from, to } = part;
      const key = fold(meter.code);
      const granted =
        grants.find((grant) => grant.from === from && sameName(grant.meter, meter.code))?.granted ??
        grantOf(plugins, metering, part, meter);
      const isEvents = meter.measures === "events";
      const tallies = isEvents ? readings.tallies.filter((one) => one.meter === key && holds(part, one.from)) : [];
      const spans = isEvents ? [] : (readings.levels.get(key) ?? []).flatMap((span) => clipped(span, part) ?? []);
      const used = usedFree.get(key) ?? 0;
      const free = isEvents ? Math.max(0, granted - used) : granted;
      const totals = { sum: sum(tallies, (one) => one.sum), count: sum(tallies, (one) => one.count) };
      usedFree.set(key, used + Math.min(totals.sum, free));

      const { plugin, settings } = chosen<UsageType>(plugins, "usageType", typeOf(meter));
      const bounds = { start: period.start, end: period.end };
      const answer = plugin.bill({ period: bounds, from, to, free, ...totals, spans }, settings);
      const portions = checked(plugin, billAnswer, answer).filter(({ quantity }) => quantity > 0);
      return { part, meter, granted, portions };
    }),
  );
}

function grantOf(
  plugins: Plugins,
  { subscription, period }: Metering,
  { plan, from, to }: Part,
  meter: Meter,
): Quantity {
  if (!meter.allowance) return meter.freeQuantity;
  const { plugin, settings } = chosen<Allowance>(plugins, "allowance", meter.allowance);
  const { id, startsAt, metadata } = subscription;
  const facts = {
    subscription: { id, startsAt, metadata },
    plan: plan.id,
    meter: { code: meter.code, freeQuantity: meter.freeQuantity },
    period: { start: period.start, end: period.end },
    from,
    to,
  };
  return checked(plugin, freeAnswer, plugin.freeQuantity(facts, settings));
}

function chosen<P extends Plugin>(plugins: Plugins, kind: P["kind"], choice: PluginChoice): Configured<P> {
  if (plugins.find(kind, choice.id)) return plugins.choose<P>(kind, choice, [kind, choice.id]);
  throw new Problem("wrong_state", `The plan needs the ${kind} plugin "${choice.id}", which the config module lacks.`);
}

function checked<T>({ kind, id }: Plugin, schema: z.ZodType<T>, answer: unknown): T {
  const { data, error } = schema.safeParse(answer);
  if (error) throw new Error(`The ${kind} plugin "${id}" gave an answer of the wrong form: ${z.prettifyError(error)}`);
  return data;
}
