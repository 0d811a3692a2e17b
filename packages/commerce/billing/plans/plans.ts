import type { Outcome } from "#platform/commands";
import { submitForm } from "#platform/plugins";
import type { Shop } from "#platform/shop";
import { defineRecord, editRecords, type Page, type Paging, type Range } from "#platform/table";
import { type EtagCheck, fold, found, invalid } from "#platform/values";
import { type Plan, type PlanFields, revisedPlan } from "../rules/plan.ts";

const PLANS: Range = { partition: "PLANS" };

const plans = defineRecord<{ id: string }, { id: string; revision: number; plan: Plan }>({
  type: "billingPlan",
  key: ({ id }) => ({ pk: PLANS.partition, sk: fold(id) }),
});

export async function putPlan(shop: Shop, id: string, form: PlanFields, checkEtag: EtagCheck): Promise<Outcome<Plan>> {
  const fields = await submitForm(shop, form);
  return editRecords(shop.table, async (unit) => {
    const before = (await unit.get(plans, { id }))?.plan;
    const plan = revisedPlan(shop.plugins, id, fields, before);
    checkEtag(before, plan);
    if (plan !== before) unit.put(plans, { id, revision: 0, plan });
    return { result: plan, repeated: before !== undefined };
  });
}

export async function getPlan(shop: Shop, id: string): Promise<Plan> {
  return found(await plans.load(shop.table, { id }), `plan "${id}"`).plan;
}

/** The plan that a request's body names. */
export async function namedPlan(shop: Shop, id: string): Promise<Plan> {
  const stored = await plans.load(shop.table, { id });
  if (!stored) throw invalid(["plan"], `There is no plan "${id}"`);
  return stored.plan;
}

export function listPlans(shop: Shop, paging: Paging): Promise<Page<Plan>> {
  return shop.table.page(PLANS, paging, (item) => plans.read(item)?.plan);
}

export async function deletePlan(shop: Shop, id: string): Promise<void> {
  await getPlan(shop, id);
  await shop.table.writeUnlessOutdated({ delete: plans.key({ id }) });
}
