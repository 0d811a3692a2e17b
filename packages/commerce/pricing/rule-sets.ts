import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { defineRecord, editRecords, type Page, type Paging, type Range } from "#platform/table";
import { type EtagCheck, fold, found, type Instant } from "#platform/values";
import type { RuleSet } from "./rules/quote.ts";

export interface SavedSet extends RuleSet {
  name: string;
  revision: number;
  updatedAt: Instant;
}

const RULE_SETS: Range = { partition: "PRICE_RULES" };

export const ruleSets = defineRecord<{ name: string }, SavedSet>({
  type: "priceRuleSet",
  key: ({ name }) => ({ pk: RULE_SETS.partition, sk: fold(name) }),
});

export function putRuleSet(shop: Shop, name: string, set: RuleSet, checkEtag: EtagCheck): Promise<Outcome<SavedSet>> {
  return editRecords(shop.table, async (unit) => {
    const before = await unit.get(ruleSets, { name });
    checkEtag(before, set);
    const result = unit.put(ruleSets, { ...set, name: before?.name ?? name, revision: 0, updatedAt: shop.now() });
    return { result, repeated: before !== undefined };
  });
}

export async function getRuleSet(shop: Shop, name: string): Promise<SavedSet> {
  return found(await ruleSets.load(shop.table, { name }), `price rule set ${JSON.stringify(name)}`);
}

export function listRuleSets(shop: Shop, paging: Paging): Promise<Page<SavedSet>> {
  return shop.table.page(RULE_SETS, paging, ruleSets.read);
}

export async function deleteRuleSet(shop: Shop, name: string): Promise<void> {
  await getRuleSet(shop, name);
  await shop.table.writeUnlessOutdated({ delete: ruleSets.key({ name }) });
}
