import type { Shop } from "#platform/shop";
import { ascending, fold, type Quantity, sum } from "#platform/values";
import type { OpenedBook } from "./records/opened-book.ts";
import type { Book } from "./rules/movements/book.ts";
import { locationsOf, type Movement, type MovementOf } from "./rules/movements/movement.ts";

// A command that is too large for one transaction, as the steps of an operation. They are part of the format.

/** Locks a SKU against other changes until its movements are posted. Orders may still reserve up to `slack` units. */
export interface ClaimStep {
  kind: "claim";
  sku: string;
  read: { layout: number; revision: number; entries: number };
  slack?: Quantity;
}

/** As many of a SKU's movements as one transaction takes. */
export interface PostStep {
  kind: "post";
  sku: string;
  movements: Movement[];
  weight: number;
  /** Lets go of the claim. */
  isLast?: true;
}

/** A command that changes no level locks nothing: its reservations are its claims. */
export type Step = ClaimStep | PostStep | MovementOf<"reserve">;

export interface Change {
  opened: OpenedBook;
  after: Book;
  movements: Movement[];
}

export function movementsIn(step: Step): Movement[] {
  if (step.kind === "claim") return [];
  return step.kind === "post" ? step.movements : [step];
}

export function touchesLevels(movements: readonly Movement[]): boolean {
  return movements.some((movement) => locationsOf(movement).length > 0);
}

export function stepsOf(shop: Shop, changes: readonly Change[]): { claims: Step[]; effects: Step[] } {
  const operation = shop.operation?.id;
  // Every operation claims SKUs in the same sort order, so two operations cannot deadlock.
  const sorted = changes.toSorted((a, b) => ascending(fold(a.after.position.sku), fold(b.after.position.sku)));
  const posting = ({ after }: Change, movements: Movement[]): Step[] =>
    postSteps(after.position.sku, movements, shop.table.transactionLimit);
  if (operation === undefined && !changes.some(({ movements }) => touchesLevels(movements))) {
    return {
      claims: sorted.flatMap(({ movements }) => movements.filter((one) => one.kind === "reserve")),
      effects: sorted.flatMap((change) =>
        posting(
          change,
          change.movements.filter(({ kind }) => kind !== "reserve"),
        ),
      ),
    };
  }
  return {
    claims: sorted.filter((change) => !isClaimedBy(operation, change)).map(claimOf),
    effects: sorted.flatMap((change) => posting(change, change.movements)),
  };
}

/** Whether the operation already has a claim that keeps the change true. */
function isClaimedBy(operation: string | undefined, { opened: { stored }, after }: Change): boolean {
  const claim = stored?.position.claim;
  if (!stored || !claim || claim.operation !== operation) return false;
  return after.slack >= (claim.room ?? Infinity) - stored.guards.taken + sum(stored.shards ?? [], ({ left }) => left);
}

export function stateOfBook({ book: { position }, stored }: OpenedBook): ClaimStep["read"] {
  return { layout: position.layout, revision: stored?.guards.revision ?? 0, entries: position.entries };
}

function claimOf({ opened, after }: Change): ClaimStep {
  const slack = after.slack === Infinity ? undefined : after.slack;
  return { kind: "claim", sku: after.position.sku, read: stateOfBook(opened), slack };
}

// The position, plus either the job that rebuilds it at its next expiry or a new SKU's entry in the list of SKUs.
const POSITION_WRITES = 2;
const ENTRIES: Partial<Record<Movement["kind"], number>> = {
  move: 2,
  changeCondition: 2,
  variance: 1,
  dispatch: 1,
  adjust: 1,
  count: 1,
  setLot: 1,
  unlist: 1,
};

function postSteps(sku: string, movements: readonly Movement[], limit: number): PostStep[] {
  const steps: PostStep[] = [];
  const levels = new Set<string>();
  for (const movement of movements) {
    const weigh = (): number =>
      (ENTRIES[movement.kind] ?? 0) + locationsOf(movement).filter((code) => !levels.has(code)).length;
    let step = steps.at(-1);
    // A step fills only half a transaction, which leaves room for writes that this estimate misses.
    if (!step || (weigh() > 0 && step.weight + weigh() > limit / 2)) {
      step = { kind: "post", sku, movements: [], weight: touchesLevels(movements) ? POSITION_WRITES : 1 };
      steps.push(step);
      levels.clear();
    }
    step.weight += weigh();
    step.movements.push(movement);
    for (const code of locationsOf(movement)) levels.add(code);
  }
  return steps.map((step) => (step === steps.at(-1) ? { ...step, isLast: true } : step));
}
