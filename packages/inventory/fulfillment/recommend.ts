import type { PluginChoice } from "#plugins";
import type { Plan } from "#routing";
import type { Shop } from "#shop";
import { type Address, sum } from "#values";
import { type Books, bookOf, loadWholeBooks } from "../books/load.ts";
import { getOrder } from "../orders/records.ts";
import { drawsFor, pinsOf } from "../rules/allocations/draws.ts";
import type { Movement } from "../rules/movement.ts";
import { movementsBetween } from "../rules/orders/difference.ts";
import { type Line, type Order, partsOf } from "../rules/orders/order.ts";
import { addedUp } from "../rules/orders/place.ts";
import { reopened, routed, unroutedLines } from "../rules/orders/route.ts";
import { type Seller, sellerOf } from "../rules/references.ts";
import { salability } from "../rules/salable.ts";
import { algorithmFor, type Planning, plan } from "./plan.ts";

export interface Enquiry extends Seller {
  lines: Line[];
  algorithm?: string;
  destination?: Address;
}

/** Where lines that are not yet an order would ship from. */
export async function recommend(shop: Shop, enquiry: Enquiry): Promise<Plan> {
  const books = await loadWholeBooks(shop, enquiry.lines);
  const { network } = books.policy;
  const { stock, channel } = sellerOf(network, enquiry);
  const after: Movement[] = [];
  const lines = addedUp(enquiry.lines).map(({ sku: asked, quantity }) => {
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
  const algorithm = algorithmFor(shop, network, { stock, id: enquiry.algorithm });
  return plan(shop, { books, after, stock, lines, algorithm, destination: enquiry.destination });
}

/** How an order would be routed anew. */
export async function recommendFor(shop: Shop, orderId: string, algorithmId?: string): Promise<Plan> {
  const stored = await getOrder(shop, orderId);
  const order = reopened(stored);
  const books = await loadWholeBooks(shop, unroutedLines(order));
  const algorithm = algorithmFor(shop, books.policy.network, { stock: order.stock, id: algorithmId });
  return planOrder(shop, { books, stored, order, algorithm });
}

export interface OrderPlanning {
  books: Books;
  /** The order as the books know it. An order that is being placed has no such form. */
  stored?: Order;
  /** The order as the command has made it so far. */
  order: Order;
  algorithm: PluginChoice;
  /** All its unrouted units by default. */
  lines?: readonly Line[];
}

export function planOrder(
  shop: Shop,
  { books, stored, order, algorithm, lines = unroutedLines(order) }: OrderPlanning,
): Promise<Plan> {
  const [ordered, parts] = [new Map(order.lines.map((line) => [line.sku, line])), partsOf(order)];
  const toPlan = (wanted: Line): Planning["lines"][number] => {
    const line = ordered.get(wanted.sku) ?? wanted;
    const pins = pinsOf(line, parts.get(line.sku));
    return {
      ...line,
      quantity: wanted.quantity,
      drawing: pins.length > 0 ? { pins, quantity: wanted.quantity } : undefined,
    };
  };
  return plan(shop, {
    books,
    after: movementsBetween(stored, order),
    stock: order.stock,
    lines: lines.map(toPlan),
    algorithm,
    destination: order.delivery?.destination,
  });
}

/** The order with its unrouted units bound as the algorithm says. What cannot be filled stays unrouted. */
export async function routedByAlgorithm(shop: Shop, planning: OrderPlanning): Promise<Order> {
  const { shipments, algorithm, provenMinimal, notes } = await planOrder(shop, planning);
  const routing = { algorithm, provenMinimal, notes: notes.length > 0 ? notes : undefined };
  return routed(planning.order, { parcels: shipments, routing }, shop.now());
}
