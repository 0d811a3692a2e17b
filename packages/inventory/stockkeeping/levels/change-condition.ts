import { type BulkCommand, changeLevels, type LevelName, wantedFor } from "#inventory/books";
import type { AdjustmentEntry, Condition } from "#inventory/books/rules";
import { referenced } from "#inventory/network/rules";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { invalid, type Quantity } from "#platform/values";

export interface ConditionChange extends BulkCommand, LevelName {
  id: string;
  quantity: Quantity;
  from: Condition;
  to: Condition;
  batch?: string;
}

/** It records what was found, so it goes through even if orders need the units. */
export function changeCondition(
  shop: Shop,
  command: ConditionChange,
): Promise<Outcome<{ id: string; entries: AdjustmentEntry[] }>> {
  const { id, sku, quantity, from, to, batch } = command;
  if (from === to) throw invalid(["to"], "Must differ from the present condition");
  return changeLevels(shop, { kind: "conditionChange", command, wanted: wantedFor([command]) }, (journal) => {
    const location = referenced(journal.policy.network, "location", command.location).code;
    journal.post({ kind: "changeCondition", sku, location, quantity, from, to, batch }, ["quantity"]);
    return { id, entries: journal.newEntries };
  });
}
