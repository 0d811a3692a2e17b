import { commit, finishOperation, type Outcome, type Stepper, unfinishedOperations } from "#commands";
import type { Shop } from "#shop";
import { Contention } from "#table";
import { fold, type Metadata } from "#values";
import { Journal, stampOf } from "../books/journal.ts";
import { loadBooks } from "../books/load.ts";
import { letEarlierWorkFinish } from "../books/under-way.ts";
import { loadNetwork } from "../network/store.ts";
import { withSlack } from "../rules/book.ts";
import type { Stamp } from "../rules/ledger.ts";
import { countFor, type LeftChange } from "../rules/left.ts";
import type { StockId } from "../rules/network.ts";
import { referenced, shippingLocation } from "../rules/references.ts";

export interface LeftCommand {
  id?: string;
  stock: StockId;
  changes: LeftChange[];
  note?: string;
  metadata?: Metadata;
}

interface Step extends LeftChange {
  stock: StockId;
  /** Its place in the request. */
  at: number;
}

/** Changes what is left after orders, all or nothing. Changes to the same level apply in turn. */
export function setLeft(shop: Shop, command: LeftCommand): Promise<Outcome<{ id?: string; changes: number }>> {
  const { id, stock, note, metadata } = command;
  return commit(shop, { kind: "left", id, content: command, stepper: leftStepper }, async (shop) => {
    const network = await loadNetwork(shop);
    const { locations } = referenced(network, "stock", stock);
    const steps = command.changes
      .map((change, at) => {
        const location = shippingLocation(network, stock, change.location, ["changes", at, "location"]);
        return { ...change, location, stock, at };
      })
      // A level's figure depends on those before it, so these are settled first.
      .sort((a, b) => locations.indexOf(a.location) - locations.indexOf(b.location));
    await finishEarlierChanges(shop, steps);
    const context = stampOf(shop, { commandId: id, note, metadata });
    const writes = await leftStepper.prepare(shop, steps, { context, mayRefuse: true });
    return { work: { writes, claims: [], effects: steps, context }, result: { id, changes: steps.length } };
  });
}

/** What a crash has left of a large command must not land on top of a newer figure. */
async function finishEarlierChanges(shop: Shop, changes: readonly LeftChange[]): Promise<void> {
  const skus = new Set(changes.map(({ sku }) => fold(sku)));
  const unfinished = await unfinishedOperations(shop, leftStepper);
  const earlier = unfinished.filter(({ steps }) => steps.some(({ sku }) => skus.has(fold(sku))));
  for (const { id } of earlier) await finishOperation(shop, leftStepper, id);
  if (earlier.length > 0) throw new Contention("An earlier operation has changed the books");
}

/** Its steps are wishes, not counts: each is worked out from the very books that its transaction is guarded by. */
export const leftStepper: Stepper<Step, Stamp> = {
  id: "left",
  // Position, level and ledger entry, and for a new SKU its place in the directory.
  weigh: () => 4,
  async prepare(shop, steps, { context: stamp, mayRefuse }) {
    const skus = steps.map(({ sku }) => sku);
    const { policy, opened } = await loadBooks(
      shop,
      skus.map((sku) => ({ sku, locations: "all" })),
    );
    await letEarlierWorkFinish(shop, skus);
    // With no slack, any order that comes between the read and the write has the change worked out again.
    const guarded = new Map([...opened].map(([sku, one]) => [sku, { ...one, book: withSlack(one.book, 0) }]));
    const journal = new Journal({ policy, opened: guarded }, stamp);
    for (const step of steps) {
      const count = countFor(journal.book(step.sku), step, { policy, stamp });
      if (mayRefuse) journal.post(count, ["changes", step.at, "quantity"]);
      else journal.force(count);
    }
    return journal.work().writes;
  },
};
