import {
  combinedDemands,
  type Demand,
  firmDemands,
  type Position,
  served,
  without,
  withSafetyStock,
} from "#inventory/books/rules";
import { partsFor, wholeKits } from "#inventory/kits/rules";
import type { Line, Quantity } from "#platform/values";
import { Boxes } from "./boxes.ts";
import { type Order, type OrderLine, type Part, partsOf } from "./order.ts";
import { ownAlgorithm } from "./route.ts";
import { awaitedOf, isRestricted, managedOf, unplacedOf } from "./whereabouts.ts";

// Units are stranded when they were there as they were sold, but not at a location that they may ship from: after a
// rejection, or while a pickup's goods are on their way to its store. The books see nothing wrong with them.

/** A line's stranded units that are to be routed as soon as they can be. */
export function strandedOf(order: Order, line: OrderLine, parts: readonly Part[] = []): Quantity {
  if (line.awaitsDecision) return 0;
  const isForStore = order.pickupLocation !== undefined && ownAlgorithm(order) !== undefined;
  return isForStore ? unplacedOf(line, parts) : (line.rejected ?? 0);
}

/** Whether it matters to the line where goods are, and not only how many. */
export function waitsForPlace(order: Order, line: OrderLine, parts?: readonly Part[]): boolean {
  const awaitsGoods = awaitedOf(line) > 0 && ownAlgorithm(order) !== undefined && !line.awaitsDecision;
  return strandedOf(order, line, parts) > 0 || (awaitsGoods && isRestricted(order, line));
}

export interface Competition {
  position: Position;
  /** Other orders' stranded units, where this order comes before them. */
  behind?: readonly Demand[];
}

/**
 * The stranded units that may look for a location now. They get only what other firm orders can spare, since it was this
 * order's goods that were lost. A kit that ships together goes with all its parts, or waits with all.
 */
export function strandedLines(order: Order, competitionFor: (sku: string) => Competition): Line[] {
  const parts = partsOf(order);
  const lines = new Map<string, { stranded: Quantity; allowed: Quantity }>();
  for (const line of order.lines) {
    const stranded = strandedOf(order, line, parts.get(line.sku));
    if (stranded === 0) continue;
    const own = { stock: order.stock, quantity: Math.min(stranded, managedOf(line, parts.get(line.sku)).firm) };
    const spare = spareFor(own, competitionFor(line.sku));
    lines.set(line.sku, { stranded, allowed: spare < own.quantity ? spare : stranded });
  }
  for (const kit of new Boxes(order).unboxed) {
    const whole = Math.min(...kit.parts.map(({ sku, quantity }) => wholeKits(lines.get(sku)?.allowed ?? 0, quantity)));
    for (const { sku, quantity } of partsFor(kit.parts, Math.max(0, kit.quantity - whole))) {
      const line = lines.get(sku);
      if (!line) continue;
      line.stranded -= quantity;
      line.allowed = Math.min(line.allowed, line.stranded);
    }
  }
  return [...lines].flatMap(([sku, { allowed }]) => (allowed > 0 ? { sku, quantity: allowed } : []));
}

function spareFor(own: Demand, { position, behind = [] }: Competition): Quantity {
  const others = without(firmDemands(position), [own, ...behind]);
  const pools = withSafetyStock(position.pools);
  return served(combinedDemands([...others, own]), pools) - served(others, pools);
}
