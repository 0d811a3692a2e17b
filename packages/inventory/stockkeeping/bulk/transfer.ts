import {
  type BulkCause,
  type BulkCommand,
  changeLevels,
  type Journal,
  locationIn,
  refuseIfBound,
} from "#inventory/books";
import { type Level, levelIn, transfer } from "#inventory/books/rules";
import type { Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { fieldError, type Line, type Path, type ProblemCode, type Quantity, sameName, toUnits } from "#platform/values";

interface Transfer extends BulkCommand {
  from: string;
  to: string;
}

export interface WholeTransfer extends Transfer {
  skus: string[];
  removeOrigin?: boolean;
}

export interface PartialTransfer extends Transfer {
  lines: Line[];
}

interface TransferOptions {
  /** As in Magento: the in-stock flags follow the goods, whatever that does to the units already at the destination. */
  carriesStatus?: boolean;
}

type Transferred = Outcome<{ moved: number }>;

/** Moves all of each SKU, with its threshold. A SKU that the origin lacks is skipped. */
export function transferAll(
  shop: Shop,
  command: WholeTransfer,
  { carriesStatus }: TransferOptions = {},
): Promise<Transferred> {
  const wanted = command.skus.map((sku) => ({ sku, locations: [command.from, command.to] }));
  return changeLevels(shop, { kind: "transfer", command, wanted }, (journal) => {
    const to = destinationOf(journal, command);
    const moved = new Set<string>();
    for (const [at, sku] of command.skus.entries()) {
      const origin = levelIn(journal.book(sku), command.from);
      if (to === undefined || !origin.held || moved.has(origin.sku)) continue;
      moved.add(origin.sku);
      refuseIfBound(journal, origin, ["skus", at]);
      const path = ["skus", at];
      const destination = levelIn(journal.book(sku), to);
      move(journal, { origin, to, quantity: origin.onHand }, path, "in_use");
      const notifyBelow = destination.settings?.notifyBelow ?? origin.settings?.notifyBelow ?? null;
      const inStock = carriesStatus ? origin.inStock : refilled(destination, origin);
      const amendment = { kind: "amend", sku, location: to, inStock, settings: { notifyBelow } } as const;
      journal.post({ ...amendment, sparesOrders: inStock ? undefined : true }, path, "in_use");
      const { location } = origin;
      if (command.removeOrigin) journal.post({ kind: "unlist", sku, location }, path, "in_use");
      else if (carriesStatus)
        journal.post({ kind: "amend", sku, location, inStock: false, sparesOrders: true }, path, "in_use");
    }
    return { moved: moved.size };
  });
}

/** Moves quantities between levels that both exist.  */
export function transferPart(
  shop: Shop,
  command: PartialTransfer,
  { carriesStatus }: TransferOptions = {},
): Promise<Transferred> {
  const wanted = command.lines.map(({ sku }) => ({ sku, locations: [command.from, command.to] }));
  return changeLevels(shop, { kind: "partialTransfer", command, wanted }, (journal) => {
    const to = destinationOf(journal, command);
    for (const [at, { sku, quantity }] of command.lines.entries()) {
      const path = ["lines", at];
      const origin = levelIn(journal.book(sku), command.from);
      const unbound = Math.max(0, origin.onHand - origin.bound);
      const missing = [origin, levelIn(journal.book(sku), command.to)].find(({ held }) => !held);
      if (missing) {
        const facts = { cause: "no_level" satisfies BulkCause, sku, location: missing.location };
        journal.refuse("invalid", fieldError(path, `There is no level of ${sku} at ${missing.location}`, facts));
      } else if (quantity > unbound) {
        const message = `${sku}: ${toUnits(quantity)} to move, ${toUnits(unbound)} free at ${origin.location}`;
        journal.refuse("insufficient_stock", fieldError(path, message, { cause: "short" satisfies BulkCause, sku }));
      } else if (to !== undefined) {
        const inStock = carriesStatus || refilled(levelIn(journal.book(sku), to), origin);
        move(journal, { origin, to, quantity }, path, "insufficient_stock");
        journal.post({ kind: "amend", sku, location: to, inStock });
      }
    }
    return { moved: command.lines.length };
  });
}

/**
 * Whether the destination is in stock after a transfer. An empty one sells again; one that was marked out of stock
 * while it had goods was kept from sale on purpose, and stays so.
 */
function refilled(destination: Level, origin: Level): boolean {
  return destination.inStock || (destination.onHand <= destination.bound && origin.inStock);
}

function destinationOf(journal: Journal, command: Transfer): string | undefined {
  const from = locationIn(journal, command.from, ["from"]);
  const to = locationIn(journal, command.to, ["to"]);
  if (from === undefined || to === undefined) return undefined;
  if (!sameName(from, to)) return to;
  journal.refuse(
    "invalid",
    fieldError(["to"], "Must differ from the origin", { cause: "same_location" satisfies BulkCause }),
  );
  return undefined;
}

function move(
  journal: Journal,
  what: { origin: Level; to: string; quantity: Quantity },
  path: Path,
  code: ProblemCode,
): void {
  const { origin, to, quantity } = what;
  // A move of nothing is worth its ledger entries only if it starts the level.
  if (quantity === 0 && levelIn(journal.book(origin.sku), to).held) return;
  const movement = transfer({ sku: origin.sku, type: "move", from: origin.location, to, quantity });
  // A negative on hand moves too, and is not refused even if it takes the destination below zero.
  if (quantity < 0) journal.force(movement);
  else journal.post(movement, path, code);
}
