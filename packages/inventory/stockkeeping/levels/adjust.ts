import { changeLevels } from "#inventory/books";
import {
  type AdjustmentEntry,
  type AdjustmentType,
  levelIn,
  type SeenCondition,
  transfer,
} from "#inventory/books/rules";
import { adjustmentTypesAt, Counting } from "#inventory/erp";
import { checkedQuantity, referenced } from "#inventory/network/rules";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { invalid, type Metadata, type Quantity, sameName } from "#platform/values";

export interface Adjustment {
  id: string;
  sku: string;
  location: string;
  type: string;
  quantity: Quantity;
  to?: string;
  condition?: SeenCondition;
  batch?: string;
  note?: string;
  metadata?: Metadata;
}

export function adjust(shop: Shop, command: Adjustment): Promise<Outcome<{ id: string; entries: AdjustmentEntry[] }>> {
  const { id, sku, type, condition, batch } = command;
  const wanted = [{ sku, locations: [command.location, command.to ?? command.location] }];
  const counting = new Counting(shop);
  return changeLevels(shop, { kind: "adjustment", command, wanted }, async (journal, shop) => {
    const { network } = journal.policy;
    const site = referenced(network, "location", command.location);
    const { plugin, settings } = adjustmentTypesAt(shop.plugins, site).get<AdjustmentType>("adjustmentType", type, [
      "type",
    ]);
    checkDestination(command, plugin);
    const location = site.code;
    const to = command.to && referenced(network, "location", command.to, ["to"]).code;

    const { onHand } = levelIn(journal.book(sku), location);
    const quantity = checkedQuantity(plugin, plugin.change({ quantity: command.quantity, onHand }, settings));
    const path = ["quantity"];
    const takes = condition || batch ? { condition, batch } : undefined;
    if (batch !== undefined && (plugin.counts || quantity > 0))
      throw invalid(["batch"], "Only for taking units away. Receive a batch as a lot");
    if (condition && plugin.counts) throw invalid(["condition"], "To count one condition, send POST /v1/counts");
    if (to) {
      journal.post({ ...transfer({ sku, type, from: location, to, quantity: 0 - quantity }), takes }, path);
    } else if (plugin.counts) {
      for (const countRow of await counting.rowsFor(shop, journal, [{ sku, location, quantity: onHand + quantity }])) {
        journal.post(
          { kind: "count", sku, type, location, quantity: countRow.onHand, stocktake: countRow.stocktake },
          path,
        );
      }
    } else {
      const lots =
        condition && condition !== "sellable" && quantity > 0 ? [{ key: "", condition, quantity }] : undefined;
      journal.post(
        { kind: "adjust", sku, type, location, quantity, takes, lots, sparesOrders: plugin.sparesOrders || undefined },
        path,
      );
    }
    return { id, entries: journal.newEntries };
  });
}

function checkDestination({ location, to }: Adjustment, { id, transfers }: AdjustmentType): void {
  if (transfers && to === undefined) throw invalid(["to"], `Required for the type ${id}`);
  if (!transfers && to !== undefined) throw invalid(["to"], `The type ${id} has no second location`);
  if (to !== undefined && sameName(to, location)) throw invalid(["to"], "Must differ from location");
}
