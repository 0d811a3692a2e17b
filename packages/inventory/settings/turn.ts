// A change to a profile is checked against the other layers, which are other items. So it reads this item first and
// writes it along: a SKU's change and a wider one then fail each other, while SKUs' changes only add to a count.
import type { Shop } from "#shop";
import { equals, isNew, type Key, type Write } from "#table";

const TURN: Key = { pk: "PROFILES", sk: "TURN" };

export interface Turn {
  /** Fails after a change to an item type, a stock or the shop. */
  ofSku: Write;
  /** Fails after any change. */
  ofWider: Write;
}

/** Comes before the reads that a check relies on. */
export async function takeTurn(shop: Shop): Promise<Turn> {
  const stored = await shop.table.get(TURN);
  const [wider, all] = [Number(stored?.wider ?? 0), Number(stored?.all ?? 0)];
  const write = (add: Record<string, number>, attribute: string, value: number): Write => ({
    update: TURN,
    set: { type: "profileTurn" },
    add,
    when: { any: [isNew, equals(attribute, value)] },
  });
  return { ofSku: write({ all: 1, wider: 0 }, "wider", wider), ofWider: write({ all: 1, wider: 1 }, "all", all) };
}
