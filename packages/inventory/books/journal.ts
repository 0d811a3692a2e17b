import { recordHistory, reopenStocks } from "#inventory/network";
import type { Policy } from "#inventory/network/rules";
import type { Work } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { type Item, type Key, keyText } from "#platform/table";
import {
  type FieldError,
  fieldError,
  fold,
  type Path,
  type ProblemCode,
  type Quantity,
  refuseIfAny,
} from "#platform/values";
import { bookOf } from "./load.ts";
import type { Books } from "./records/opened-book.ts";
import type { AdjustmentEntry, Stamp } from "./rules/levels/ledger.ts";
import { type Book, type Context, newLevelsOf } from "./rules/movements/book.ts";
import { type Movement, stocksReservedOn, withdrawsFrom } from "./rules/movements/movement.ts";
import { post } from "./rules/movements/posting.ts";
import { checkWithdrawal, type Refusal, refusalOf } from "./rules/movements/refusals.ts";
import { saveBook } from "./save.ts";
import { afterClaims, confirmRefusal } from "./stepper.ts";
import { type Change, type Step, stepsOf } from "./steps.ts";

export function stampOf(shop: Shop, details: Omit<Stamp, "at" | "actor"> = {}): Stamp {
  return { at: shop.now(), actor: shop.caller.id, ...details };
}

/** Collects a command's movements on the books that it has read. Nothing is stored until its `work` is committed. */
export class Journal {
  readonly #books: Books;
  readonly #context: Context;
  readonly #changed = new Map<string, Book>();
  readonly #records = new Map<string, Item>();
  readonly #movements: Movement[] = [];
  /** By folded SKU: the field to blame, and with what, if what is taken from it breaks a promise. */
  readonly #withdrawals = new Map<string, { path: Path; code: ProblemCode }>();
  readonly #refusals = new Map<ProblemCode, FieldError[]>();
  readonly #shortages = new Map<string, Quantity>();

  constructor(books: Books, stamp: Stamp) {
    this.#books = books;
    this.#context = { policy: books.policy, stamp };
  }

  get policy(): Policy {
    return this.#books.policy;
  }

  get stamp(): Stamp {
    return this.#context.stamp;
  }

  /** A SKU's book, with what has been posted so far. */
  book(sku: string): Book {
    return this.#changed.get(fold(sku)) ?? bookOf(this.#books, sku);
  }

  /** New items to store with the movements. The command is decided again if one of their keys has been taken. */
  get records(): Item[] {
    return [...this.#records.values()];
  }

  record(key: Key): Item | undefined {
    return this.#records.get(keyText(key));
  }

  store(record: Item): void {
    this.#records.set(keyText(record), record);
  }

  get newEntries(): AdjustmentEntry[] {
    return [...this.#changed.values()].flatMap(({ newEntries }) => newEntries);
  }

  /** Posts a movement, or notes why not against the field at `path`, so that one answer can name every such field. */
  post(movement: Movement, path: Path = [], code: ProblemCode = "insufficient_stock"): boolean {
    const book = this.book(movement.sku);
    const refusal = refusalOf(book, movement, this.#context);
    const sku = fold(movement.sku);
    if (refusal) this.#refuseFor(book, refusal, path);
    else this.force(movement);
    if (withdrawsFrom(movement) !== undefined && !this.#withdrawals.has(sku))
      this.#withdrawals.set(sku, { path, code });
    return !refusal;
  }

  /** Posts a movement without asking whether it is allowed. */
  force(movement: Movement): void {
    const before = this.book(movement.sku);
    const after = post(before, movement, this.#context);
    if (after === before) return;
    this.#changed.set(fold(movement.sku), after);
    this.#movements.push(movement);
  }

  #refuseFor({ position: { sku } }: Book, { code, message, facts, lacking = 0 }: Refusal, path: Path): void {
    this.#shortages.set(fold(sku), Math.min(lacking, this.#shortages.get(fold(sku)) ?? Infinity));
    this.refuse(code, fieldError(path, message, { sku, ...facts }));
  }

  /** Asks, once for each SKU, whether all promises can still be kept after what has been taken from it. */
  #checkWithdrawals(): void {
    const refused = new Set([...this.#refusals.values()].flat().map(({ sku }) => sku));
    for (const [sku, unchecked] of this.#changed) {
      if (!unchecked.withdrawal || refused.has(unchecked.position.sku)) continue;
      const { book, refusal } = checkWithdrawal(unchecked, this.#context);
      const { path = [], code = "insufficient_stock" } = this.#withdrawals.get(sku) ?? {};
      if (refusal) this.#refuseFor(book, { ...refusal, code }, path);
      this.#changed.set(sku, { ...book, withdrawal: undefined });
    }
  }

  refuse(code: ProblemCode, error: FieldError): void {
    this.#refusals.set(code, [...(this.#refusals.get(code) ?? []), error]);
  }

  isRefused(): boolean {
    this.#checkWithdrawals();
    return this.#refusals.size > 0;
  }

  throwRefusals(): void {
    this.#checkWithdrawals();
    // A request that is wrong in itself is told so first: more stock would not help it.
    const codes = new Set<ProblemCode>(["invalid", ...this.#refusals.keys()]);
    for (const code of codes) refuseIfAny(code, this.#refusals.get(code) ?? []);
  }

  /** Throws if anything was refused. Call it inside a retry. */
  async confirmRefusals(shop: Shop): Promise<void> {
    this.#checkWithdrawals();
    if (this.#refusals.has("insufficient_stock")) await confirmRefusal(shop, this.#books, this.#shortages);
    this.throwRefusals();
  }

  /** Throws if anything was refused, and otherwise returns what `commit` is to store. */
  work(shop: Shop): Promise<Work<Step, Stamp>> {
    return afterClaims(shop, async () => {
      await this.confirmRefusals(shop);
      await reopenStocks(shop, this.policy.network, stocksReservedOn(this.#movements));

      const { stamp } = this.#context;
      const bySku = Map.groupBy(this.#movements, ({ sku }) => fold(sku));
      const changes = [...this.#books.opened].flatMap(([sku, opened]): Change[] => {
        const after = this.#changed.get(sku);
        return after ? [{ opened, after, movements: bySku.get(sku) ?? [] }] : [];
      });
      await recordHistory(
        shop,
        changes.flatMap(({ opened, after }) => newLevelsOf(opened.book, after)),
      );
      // An operation that is decided again stays an operation, so only its steps are wanted.
      const writes = (shop.operation === undefined ? changes : []).flatMap(({ opened, after, movements }) =>
        saveBook(opened, after, stamp.at, { movements, context: this.#context }),
      );
      return { writes, ...stepsOf(shop, changes), context: stamp };
    });
  }
}
