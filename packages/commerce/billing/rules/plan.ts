import * as z from "zod";
import { choiceOf, type PluginChoice, type Plugins } from "#platform/plugins";
import {
  code,
  currency,
  digest,
  displayName,
  invalid,
  nonNegativeDecimalText,
  nonNegativeQuantity,
  sameName,
} from "#platform/values";
import { schedule } from "./schedule.ts";
import { MEASURES, type UsageType } from "./usage-type.ts";

const MAX_METERS = 20;

const meterFields = z.strictObject({
  code,
  type: z
    .union([z.string().max(64), choiceOf("usageType")], 'Must name a usage type, such as "counter" or "gauge"')
    .describe("counter, gauge, or a plugin of your own"),
  unitPrice: nonNegativeDecimalText,
  freeQuantity: nonNegativeQuantity.default(0),
  allowance: choiceOf("allowance").optional().describe("A plugin that gives the free quantity"),
});

export const planFields = z.strictObject({
  name: displayName.optional(),
  currency,
  price: nonNegativeDecimalText.describe("For one whole period"),
  billing: z.enum(["prepaid", "postpaid"]).default("prepaid"),
  proration: z.enum(["prorated", "full_price"]).default("prorated"),
  schedule,
  meters: z.array(meterFields).max(MAX_METERS).default([]),
});

export const planView = z
  .object({
    id: z.string(),
    version: z.int().describe("Rises with each edit. A subscription keeps the version that it took"),
    ...planFields.shape,
    meters: z.array(z.object({ ...meterFields.shape, measures: z.enum(MEASURES) })),
  })
  .meta({ id: "PlanTerms" });

export type PlanFields = z.infer<typeof planFields>;
export type Plan = z.infer<typeof planView>;
export type Meter = Plan["meters"][number];

export function typeOf({ type }: Pick<Meter, "type">): PluginChoice {
  return typeof type === "string" ? { id: type } : type;
}

/** The plan as it is to be stored. Its version rises only if something changed. */
export function revisedPlan(plugins: Plugins, id: string, fields: PlanFields, before?: Plan): Plan {
  const meters = fields.meters.map((meter, at): Meter => {
    const path = ["meters", at];
    if (fields.meters.findIndex((other) => sameName(other.code, meter.code)) < at) {
      throw invalid([...path, "code"], "Another meter has this code");
    }
    const { plugin } = plugins.get<UsageType>("usageType", typeOf(meter).id, [...path, "type"]);
    // A type that is named by its id alone must be able to do without settings of the meter's.
    plugins.choose(plugin.kind, typeOf(meter), [...path, "type"]);
    return { ...meter, measures: plugin.measures };
  });
  const plan = { ...fields, meters, id: before?.id ?? id, version: before?.version ?? 0 };
  return before && digest(plan) === digest(before) ? before : { ...plan, version: plan.version + 1 };
}
