import { type Draw, type Salability, sliceOf } from "#inventory/books/rules";
import { type Quantity, sum } from "#platform/values";
import { type OrderLine, type Part, takenBy } from "./order.ts";
import { managedOf } from "./whereabouts.ts";

/** The first `limit` units of `draws`. */
function upTo(draws: readonly Draw[], limit: Quantity): Draw[] {
  return sliceOf(draws, 0, limit);
}

type Drawing = Pick<OrderLine, "draws" | "generalFirst">;

/** What an order of `quantity` takes from its channel's allocations. */
export function drawsFor(quantity: Quantity, { strategy, allocations, generalOnShelf }: Salability): Drawing {
  const drawsLast = strategy === "IRON_RESERVE";
  const draws = upTo(allocations, drawsLast ? quantity - generalOnShelf : quantity);
  if (draws.length === 0) return {};
  return { draws, ...(drawsLast && { generalFirst: quantity - sum(draws, (draw) => draw.quantity) }) };
}

/** A cancellation gives back first what was taken last, so the line ends as if less had been ordered. */
export function usedBy(line: OrderLine): Draw[] {
  return upTo(line.draws ?? [], takenBy(line) - (line.generalFirst ?? 0));
}

/** `draws` with `sign` times `others` added, one for each allocation. */
export function combined(draws: readonly Draw[], others: readonly Draw[], sign: 1 | -1 = 1): Draw[] {
  const all = [...draws, ...others.map((draw) => ({ ...draw, quantity: sign * draw.quantity }))];
  return [...Map.groupBy(all, ({ key }) => key).values()]
    .flatMap((group) =>
      group.slice(0, 1).map((draw) => ({ ...draw, quantity: sum(group, ({ quantity }) => quantity) })),
    )
    .filter(({ quantity }) => quantity > 0);
}

/** A line's draws after `more` units are added. Allocated units that it gave back by cancelling are not drawn again. */
export function drawsAfterRaise(line: OrderLine, more: Drawing & { quantity: Quantity }): Drawing {
  const draws = combined(usedBy(line), more.draws ?? []);
  if (draws.length === 0) return { draws: undefined, generalFirst: undefined };
  const kept = takenBy(line);
  // A line that first draws now took all its earlier units from general stock, whatever the channel's strategy.
  if (usedBy(line).length === 0)
    return { draws, generalFirst: kept > 0 ? kept + (more.generalFirst ?? 0) : more.generalFirst };
  const general = kept + more.quantity - sum(draws, (draw) => draw.quantity);
  return { draws, generalFirst: (line.generalFirst ?? more.generalFirst) === undefined ? undefined : general };
}

/** The allocated units that a line has not yet put into a fulfillment. */
export function pinsOf(line: OrderLine, parts: readonly Part[] = []): Draw[] {
  if (!line.draws) return [];
  const routedTo = new Map<string, Quantity>();
  for (const { fulfillment, units } of parts) {
    routedTo.set(fulfillment.location, (routedTo.get(fulfillment.location) ?? 0) + units.quantity);
  }
  const waiting = usedBy(line).map((draw) => {
    const routed = Math.min(draw.quantity, routedTo.get(draw.location) ?? 0);
    routedTo.set(draw.location, (routedTo.get(draw.location) ?? 0) - routed);
    return { ...draw, quantity: draw.quantity - routed };
  });
  return upTo(waiting, managedOf(line, parts).unrouted);
}
