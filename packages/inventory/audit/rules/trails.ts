import { type AdjustmentEntry, isOfPart, type LedgerEntry, type Level } from "#inventory/books/rules";
import type { StockId } from "#inventory/network/rules";
import { fold, type Quantity, Totals } from "#platform/values";

/** The types of entry whose figure does not depend on what the level said before. */
const FRESH_STARTS = new Set(["count", "manual", "removal", "repair"]);

type Counts = Pick<Level, "counted" | "settledThrough">;

/** What the ledger alone knows of one level. */
export interface Trail extends Counts {
  last: AdjustmentEntry;
  total: Quantity;
  /**
   * On hand at the latest count, removal or repair, plus the entries since. It equals `last.onHand` unless an entry is
   * missing, or was written on top of a wrong on hand.
   */
  sinceFreshStart: Quantity;
}

/** What a repair needs of a SKU's ledger, gathered as it is read. */
export class Trails {
  /** By folded location. */
  readonly levels = new Map<string, Trail>();
  /** The folded locations that entries show to have had lots. */
  readonly withLots = new Set<string>();
  /** Of the orders whose entries do not cancel out. */
  readonly stocks = new Map<string, StockId>();
  readonly #open = new Totals();

  add(entry: LedgerEntry): void {
    if (entry.kind === "reservation") {
      this.#open.add(entry.orderId, entry.quantity);
      if (this.#open.has(entry.orderId)) this.stocks.set(entry.orderId, entry.stock);
      else this.stocks.delete(entry.orderId);
      return;
    }
    const code = fold(entry.location);
    const before = this.levels.get(code);
    const { last = entry, total = 0, sinceFreshStart = 0 } = before ?? {};
    this.levels.set(code, {
      ...countsAfter(entry, before),
      last: entry.revision >= last.revision ? entry : last,
      total: total + entry.quantity,
      sinceFreshStart:
        FRESH_STARTS.has(entry.type) && !entry.condition ? entry.onHand : sinceFreshStart + entry.quantity,
    });
    // Of a move's two entries, only the one that leaves lists the lots.
    if (entry.lots) this.withLots.add(code).add(fold(entry.counterpart ?? code));
  }
}

function countsAfter(entry: AdjustmentEntry, { counted, settledThrough }: Counts = {}): Counts {
  const { asOf, settled } = entry;
  if (asOf === undefined || isOfPart(entry)) return { counted, settledThrough };
  const at = Math.min(asOf, entry.at);
  return {
    counted: { asOf: Math.max(asOf, counted?.asOf ?? 0) },
    settledThrough: settled ? at : settledThrough,
  };
}
