import type { Stepper, Work } from "#commands";
import type { Shop } from "#shop";
import type { Item, Write } from "#table";
import { ascending, type FieldError, fieldError, fold, type Path, type ProblemCode, refuseIfAny } from "#values";
import { confirmLack } from "../escrow/refusals.ts";
import { type Book, type Context, withSlack } from "../rules/book.ts";
import type { AdjustmentEntry, Stamp } from "../rules/ledger.ts";
import { inverseOf, locationsOf, type Movement } from "../rules/movement.ts";
import type { Policy } from "../rules/position.ts";
import { post } from "../rules/posting.ts";
import { refusalOf } from "../rules/refusals.ts";
import { slackOf, strandsOrders } from "../rules/stranding.ts";
import { type Books, bookOf, loadBooks, type Wanted } from "./load.ts";
import { saveBook } from "./save.ts";

export function stampOf(shop: Shop, details: Omit<Stamp, "at" | "actor"> = {}): Stamp {
  return { at: shop.now(), actor: shop.caller.id, ...details };
}

export function booksFor(movements: readonly Movement[]): Wanted[] {
  return movements.map((movement) => ({ sku: movement.sku, locations: locationsOf(movement) }));
}

/** Collects a command's movements on the books that it has read. Nothing is stored until its `work` is committed. */
export class Journal {
  readonly #books: Books;
  readonly #context: Context;
  readonly #changed = new Map<string, Book>();
  /** New items to store with the movements. The command is decided again if one of their keys has been taken. */
  readonly records: Item[] = [];
  readonly #movements: Movement[] = [];
  readonly #refusals = new Map<ProblemCode, FieldError[]>();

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

  get newEntries(): AdjustmentEntry[] {
    return [...this.#changed.values()].flatMap(({ newEntries }) => newEntries);
  }

  /** Posts a movement, or notes why not against the field at `path`, so that one answer can name every such field. */
  post(movement: Movement, path: Path = []): boolean {
    const book = this.book(movement.sku);
    const refusal = refusalOf(book, movement, this.#context);
    if (!refusal) this.force(movement);
    else this.refuse(refusal.code, fieldError(path, refusal.message, { sku: book.position.sku, ...refusal.facts }));
    return !refusal;
  }

  force(movement: Movement): void {
    const before = this.book(movement.sku);
    const after = post(before, movement, this.#context);
    if (after === before) return;
    this.#changed.set(fold(movement.sku), after);
    this.#movements.push(movement);
  }

  /** Refuses what has been posted if it takes, from `location`, units that open orders need. */
  spareOrders({ sku, location }: { sku: string; location: string }, path: Path): void {
    const after = this.book(sku);
    const { position } = after;
    const { network } = this.policy;
    if (strandsOrders(bookOf(this.#books, sku).position, position, network)) {
      const message = `${position.sku}: open orders or allocations need these units at ${location}`;
      this.refuse("insufficient_stock", fieldError(path, message, { sku: position.sku, location }));
    }
    this.#changed.set(fold(sku), withSlack(after, slackOf(position, network.stocksServedBy(location), network)));
  }

  refuse(code: ProblemCode, error: FieldError): void {
    this.#refusals.set(code, [...(this.#refusals.get(code) ?? []), error]);
  }

  throwRefusals(): void {
    // A request that is wrong in itself is told so first: more stock would not help it.
    const codes = new Set<ProblemCode>(["invalid", ...this.#refusals.keys()]);
    for (const code of codes) refuseIfAny(code, this.#refusals.get(code) ?? []);
  }

  /** Throws if anything was refused. Call it inside a retry. */
  async work(shop: Shop): Promise<Work<Movement, Stamp>> {
    if (this.#refusals.has("insufficient_stock")) await confirmLack(shop, this.#books);
    this.throwRefusals();

    const { stamp } = this.#context;
    const bySku = Map.groupBy(this.#movements, ({ sku }) => fold(sku));
    const writes = [...this.#books.opened].flatMap(([sku, opened]) => {
      const after = this.#changed.get(sku);
      const posted = { movements: bySku.get(sku) ?? [], context: this.#context };
      return after ? saveBook(opened, after, stamp.at, posted) : [];
    });
    // With one order of SKUs for all, two large orders cannot each hold what the other waits for.
    const sorted = this.#movements.toSorted((a, b) => ascending(fold(a.sku), fold(b.sku)));
    return { writes, claims: sorted.filter(isClaim), effects: sorted.filter((one) => !isClaim(one)), context: stamp };
  }
}

function isClaim({ kind }: Movement): boolean {
  return kind === "reserve" || kind === "bind";
}

/** Position, level and ledger entry, and for a new SKU its place in the directory. */
const USUAL_WRITES: Record<Movement["kind"], number> = {
  reserve: 1,
  unreserve: 1,
  release: 1,
  redraw: 1,
  bind: 2,
  unbind: 2,
  dispatch: 3,
  acknowledge: 2,
  settle: 2,
  amend: 3,
  unlist: 3,
  adjust: 4,
  count: 4,
  leave: 4,
  setLot: 5,
  mergeLots: 2,
  move: 5,
};

/** Posts movements a transaction's worth at a time, for commands that are too large for one. */
export const movementStepper: Stepper<Movement, Stamp> = {
  id: "movements",
  weigh: ({ kind }) => USUAL_WRITES[kind],
  undo: inverseOf,
  async prepare(shop, movements, { context, mayRefuse }): Promise<Write[]> {
    const journal = new Journal(await loadBooks(shop, booksFor(movements)), context);
    for (const movement of movements) {
      if (mayRefuse) journal.post(movement);
      else journal.force(movement);
    }
    return (await journal.work(shop)).writes;
  },
};
