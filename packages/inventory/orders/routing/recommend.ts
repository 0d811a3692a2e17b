import { type Books, bookOf, loadWholeBooks, stampOf } from "#inventory/books";
import { type Demand, type Movement, salability } from "#inventory/books/rules";
import { loadWithParts } from "#inventory/kits";
import { type KitDemand, merged, partsFor } from "#inventory/kits/rules";
import { type Seller, sellerOf } from "#inventory/network/rules";
import type { Plan } from "#inventory/routing";
import type { PluginChoice } from "#platform/plugins";
import type { Shop } from "#platform/shop";
import { type Address, addedUp, fieldError, type Line, refuseIfAny, sum, toUnits } from "#platform/values";
import { type Boxes, kitsUnboxedSince, withPartsFreed } from "../rules/boxes.ts";
import { differenceOf } from "../rules/difference.ts";
import { drawsFor, pinsOf } from "../rules/draws.ts";
import { checkedGoods, recipeOf } from "../rules/kit-lines.ts";
import { inCodeOrder } from "../rules/line-change.ts";
import { type Order, type OrderLine, partsOf } from "../rules/order.ts";
import { goodsFor } from "../rules/place.ts";
import { arePromisesShort, type Turn } from "../rules/queue.ts";
import { pathsBySku, type Request, refuseSplitKits } from "../rules/requests.ts";
import { reopened, routableLines, routed, staysPut, unroutedLines } from "../rules/route.ts";
import { shippableBoxes } from "../rules/ship.ts";
import { isRestricted, managedOf, mayShipFrom } from "../rules/whereabouts.ts";
import { posted, salabilityFor } from "../store/posting.ts";
import { turnsOf } from "../store/queues.ts";
import { getOrder } from "../store/records.ts";
import { algorithmFor, type Planning, PRIORITY, plan } from "./plan.ts";

export interface RoutingRequest extends Seller {
  lines: Line[];
  algorithm?: string;
  destination?: Address;
}

/** Where lines that are not yet an order would ship from. */
export async function recommend(shop: Shop, request: RoutingRequest): Promise<Plan> {
  const { books, stock, channel, goods, kits } = await goodsToRoute(shop, request);
  const { network } = books.policy;
  const after: Movement[] = [];
  const lines = goods.map(({ sku: asked, quantity }) => {
    const answer = salability(bookOf(books, asked).position, stock, network, channel);
    const { sku, settings, strategy } = answer;
    if (!settings.manageStock) return { sku, quantity, unmanaged: true as const };
    // A channel's allocated units are offered to it as they would be to its order.
    const { draws = [] } = drawsFor(quantity, answer);
    const drawn = sum(draws, (draw) => draw.quantity);
    if (drawn > 0) after.push({ kind: "reserve", sku, stock, channel, quantity: drawn, draws });
    if (strategy === "RESTRICT") return { sku, quantity, drawing: { pins: draws, quantity: drawn } };
    return { sku, quantity, drawing: drawn > 0 ? { pins: draws, quantity } : undefined };
  });
  const algorithm = algorithmFor(shop, network, { stock, id: request.algorithm });
  return plan(shop, { books, after, stock, lines, kits, channel, algorithm, destination: request.destination });
}

/** A request's lines as real SKUs, with their books, and the kits among them that ship together. */
export async function goodsToRoute(
  shop: Shop,
  request: RoutingRequest,
): Promise<Pick<Order, "stock" | "channel"> & { books: Books; goods: Line[]; kits: KitDemand[] }> {
  const skus = request.lines.map(({ sku }) => sku);
  const books = await loadWithParts(shop, skus, { levels: true });
  const seller = sellerOf(books.policy.network, request);
  const { kits, goods } = goodsFor(addedUp(request.lines), salabilityFor(seller, books));
  refuseSplitKits({ kits }, request.lines);
  const { lines } = checkedGoods([...goods], kits);
  return {
    ...seller,
    books,
    goods: lines.map(({ sku, quantity }) => ({ sku: bookOf(books, sku).position.sku, quantity })),
    kits: kits.flatMap((kit) => (kit.shipTogether ? { parts: recipeOf(kit), quantity: kit.quantity } : [])),
  };
}

/** How an order would be routed anew. */
export async function recommendFor(shop: Shop, orderId: string, algorithmId?: string): Promise<Plan> {
  const stored = await getOrder(shop, orderId);
  const order = reopened(stored, staysPut(stored));
  const books = await loadWholeBooks(shop, unroutedLines(order));
  const algorithm = algorithmFor(shop, books.policy.network, { stock: order.stock, id: algorithmId });
  return planOrder(shop, { books, stored, order, algorithm, ahead: aheadIn(await turnsOf(shop, books, stored)) });
}

export interface OrderPlanning {
  books: Books;
  /** The stored order, which the books reflect. Absent while the order is being placed. */
  stored?: Order;
  /** The order as the command has made it so far. */
  order: Order;
  /** If it is being routed anew, the order with the locations that it had. */
  asRouted?: Order;
  algorithm: PluginChoice;
  /** All its unrouted units by default. */
  lines?: readonly Line[];
  /** By SKU, the waiting units of other orders that it must not pass. */
  ahead?: ReadonlyMap<string, readonly Demand[]>;
}

export function aheadIn(turns: ReadonlyMap<string, Turn>): OrderPlanning["ahead"] {
  return new Map([...turns].map(([sku, { ahead }]) => [sku, ahead]));
}

/** The part of a planning that routes an order's firm units, and its waiting ones as far as it is their turn. */
export function inTurns(order: Order, turns: ReadonlyMap<string, Turn>): Pick<OrderPlanning, "lines" | "ahead"> {
  return { lines: routableLines(order, ({ sku }) => turns.get(sku)?.ready ?? 0), ahead: aheadIn(turns) };
}

export async function planOrder(shop: Shop, planning: OrderPlanning): Promise<Plan> {
  const { books, stored, ahead } = planning;
  const { order, movements } = differenceOf(stored, planning.order);
  const [ordered, parts] = [new Map(order.lines.map((line) => [line.sku, line])), partsOf(order)];
  const unmanagedLines: Line[] = [];
  const lines = (planning.lines ?? unroutedLines(order)).flatMap((wanted): Planning["lines"] => {
    const line: OrderLine = ordered.get(wanted.sku) ?? wanted;
    const { sku, unmanaged } = line;
    if (unmanaged) return [{ ...wanted, unmanaged }];
    const { unrouted: open, firm } = managedOf(line, parts.get(sku));
    const unmanagedUnits = Math.min(line.unmanagedUnits?.unrouted ?? 0, Math.max(0, wanted.quantity - open));
    if (unmanagedUnits === wanted.quantity) return [{ ...wanted, unmanaged: true }];
    const quantity = wanted.quantity - unmanagedUnits;
    if (unmanagedUnits > 0 && quantity === open) unmanagedLines.push({ sku, quantity: unmanagedUnits });
    const pins = pinsOf(line, parts.get(sku));
    const { onBackorder: backordered = 0, dated = 0, bookedFor: by } = line;
    const promised = firm + (dated > 0 && arePromisesShort(bookOf(books, sku).position) ? dated : 0);
    const reserved = {
      firm,
      backordered,
      dated: by === undefined ? undefined : { by, quantity: dated },
      mayUseSafety: Math.min(promised, quantity),
    };
    const drawing = pins.length > 0 ? { pins, quantity } : undefined;
    return quantity > 0 ? [{ sku, quantity, reserved, drawing, ahead: ahead?.get(sku) }] : [];
  });
  const { stock, channel, delivery: { destination } = {} } = order;
  const kits = shippableBoxes(order, books.policy.network).unboxed;
  const codes = (): string[] => books.policy.network.activeLocations(stock).map(({ code }) => code);
  const limitedTo = new Map(
    order.lines
      .filter((line) => isRestricted(order, line))
      .map((line) => [line.sku, new Set(codes().filter((code) => mayShipFrom(order, line, code)))]),
  );
  // With one location to choose from, no endpoint or distance provider need be asked.
  const algorithm = order.pickupLocation === undefined ? planning.algorithm : PRIORITY;
  return withUnmanagedUnits(
    await plan(shop, { books, after: movements, stock, lines, kits, limitedTo, channel, algorithm, destination }),
    unmanagedLines,
  );
}

/** A line's unmanaged units need no goods, and go along once all its others have a location. */
function withUnmanagedUnits(planned: Plan, unmanagedLines: readonly Line[]): Plan {
  const result = unmanagedLines.length > 0 ? structuredClone(planned) : planned;
  for (const { sku, quantity } of unmanagedLines) {
    const candidates = [...result.missing, ...inCodeOrder(result.shipments).flatMap(({ lines }) => lines)];
    const host = candidates.find((line) => line.sku === sku);
    if (host) host.quantity += quantity;
  }
  return result;
}

/** The order with its unrouted units bound as the algorithm says. What cannot be filled stays unrouted. */
export async function routedByAlgorithm(shop: Shop, planning: OrderPlanning): Promise<Order> {
  const { shipments, algorithm, provenMinimal, notes } = await planOrder(shop, planning);
  const routing = { algorithm, provenMinimal, notes: notes.length > 0 ? notes : undefined };
  const order = routed(planning.order, { parcels: shipments, routing }, shop.now());
  const { books, stored, asRouted } = planning;
  if (!asRouted || !stored?.fulfillments[0]) return order;
  // Units that it lets go of may become safety stock, and then do not make up for those that it takes from others.
  if (!posted(books, differenceOf(stored, order).movements, { stamp: stampOf(shop) }).isRefused()) return order;
  if (unroutedLines(asRouted).length === 0) return asRouted;
  return routedByAlgorithm(shop, { ...planning, order: asRouted, asRouted: undefined });
}

/**
 * The order with each kit that ships together routed, as far as the command has left one without a location. Units
 * that are only reserved could be sold out from under it, location by location. Refuses if one fits nowhere.
 */
export async function withKitsBoxed(
  shop: Shop,
  planning: Pick<OrderPlanning, "books" | "stored" | "order">,
  requests?: readonly Request[],
): Promise<Order> {
  const { stored, order } = planning;
  const reserved = new Set(order.kits && order.lines.flatMap(({ sku, unmanaged }) => (unmanaged ? [] : sku)));
  const dueIn = (one: Order): Boxes["unboxed"] =>
    kitsUnboxedSince(stored, one).filter(({ parts }) => parts.some((part) => reserved.has(part.sku)));
  const due = dueIn(order);
  if (due.length === 0) return order;
  const freed = stored ? withPartsFreed(order, due) : order;
  const unrouted = new Map(routableLines(freed, ({ dated = 0 }) => dated).map(({ sku, quantity }) => [sku, quantity]));
  const lines = merged(due.flatMap(({ parts, quantity }) => partsFor(parts, quantity)))
    .map(({ sku, quantity }) => ({ sku, quantity: Math.min(quantity, unrouted.get(sku) ?? 0) }))
    .filter(({ quantity }) => quantity > 0);
  const boxed = await routedByAlgorithm(shop, { ...planning, order: freed, lines, algorithm: PRIORITY });
  const pathOf = pathsBySku(requests);
  const errors = dueIn(boxed).map(({ sku, quantity }) =>
    fieldError(
      pathOf(sku),
      `${sku} ships together, and the locations that have all its parts are ${toUnits(quantity)} short`,
      { sku },
    ),
  );
  refuseIfAny("insufficient_stock", errors);
  // No one has asked for the rest of the order to be routed.
  return { ...boxed, routing: order.routing };
}
