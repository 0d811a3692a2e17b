import {
  type Book,
  type Offers,
  offersOf,
  type Salability,
  salabilityBy,
  withDrawn,
  withTallies,
} from "#inventory/books/rules";
import type { Policy, StockId } from "#inventory/network/rules";
import { type Instant, type Line, type Quantity, sum } from "#platform/values";
import { packKits, Shelves } from "./packing.ts";
import { type BookOf, contentsOf, wholeKits } from "./recipe.ts";

export interface KitPart {
  sku: string;
  perKit: Quantity;
  /** The part's own salable quantity, and how many kits that makes. */
  quantity: Quantity;
  kits: Quantity;
  manageStock: boolean;
  /** No other part makes fewer kits. */
  limiting: boolean;
}

/** What a seller can say about a SKU, which may be a kit. */
export interface Offer extends Salability {
  parts?: KitPart[];
  shipTogether?: true;
  /** The quantity of a kit that ships together, if its parts could travel apart. */
  ifApart?: Quantity;
}

export interface Selling {
  bookOf: BookOf;
  policy: Policy;
  stock: StockId;
  channel?: string;
  /** Counts the deliveries that are due by then, except for a kit that ships together. */
  by?: Instant;
}

interface Stocked extends Line {
  book: Book;
  answer: Salability;
}

/**
 * A kit has as many as its scarcest part makes. Each part's figure already allows for orders, other stocks and
 * allocations, so the least is taken last. Parts whose stock is not managed set no limit.
 */
export function offerOf(sku: string, selling: Selling): Offer {
  const { bookOf, policy, stock, channel } = selling;
  const stocked = (line: Line, by: Instant | undefined): Stocked => {
    const book = bookOf(line.sku);
    if (!book) throw new Error(`The book of ${line.sku} was not loaded.`);
    return { ...line, book, answer: salabilityBy(book.position, { stock, channel, by }, policy.network) };
  };
  const { book, answer: own } = stocked({ sku, quantity: 0 }, selling.by);
  const contents = book.position.kit && contentsOf(sku, bookOf);
  if (!contents) return own;

  const parts = contents.parts.map((part) => stocked(part, contents.shipTogether ? undefined : selling.by));
  const managed = parts.filter(({ answer }) => answer.settings.manageStock);
  const manageStock = managed.length > 0;
  const counted = manageStock ? managed : parts;
  const least = (figure: "quantity" | "orderable" | "onShelf" | "generalOnShelf"): Quantity =>
    Math.min(...counted.map(({ answer, quantity }) => wholeKits(answer[figure], quantity)));
  const apart = { quantity: least("quantity"), orderable: least("orderable"), onShelf: least("onShelf") };
  const boxed = contents.shipTogether && manageStock ? inOneBox(managed, apart.onShelf, selling) : undefined;
  const { quantity, orderable, onShelf } =
    boxed === undefined ? apart : { quantity: Math.min(boxed, apart.quantity), orderable: boxed, onShelf: boxed };
  const awaited = managed.filter(({ answer, quantity }) => answer.onShelf < quantity);
  const modes = awaited.map(({ answer }) => answer.settings.backorders);
  const backorders = orderable <= onShelf ? "no" : modes.includes("notify") ? "notify" : "yes";
  return {
    ...own,
    quantity,
    salable: orderable > 0,
    orderable,
    onlyLeft: manageStock && onShelf > 0 && onShelf < own.settings.onlyLeftBelow ? onShelf : undefined,
    backorderNotice: backorders === "notify" || undefined,
    held: manageStock ? managed.every(({ answer }) => answer.held) : parts.some(({ answer }) => answer.held),
    selling: counted.every(({ answer }) => answer.selling),
    onShelf,
    generalOnShelf: Math.min(onShelf, least("generalOnShelf")),
    breakdown: {
      ...own.breakdown,
      supply: Math.min(...counted.map(({ answer, quantity }) => wholeKits(answer.breakdown.supply, quantity))),
    },
    settings: { ...own.settings, manageStock, backorders, decimalQty: false },
    parts: parts.map(({ answer, quantity: perKit }) => {
      const kits = wholeKits(answer.quantity, perKit);
      const { manageStock } = answer.settings;
      const limiting = manageStock && kits === apart.quantity;
      return { sku: answer.sku, perKit, quantity: answer.quantity, kits, manageStock, limiting };
    }),
    ...(contents.shipTogether && { shipTogether: true, ifApart: apart.quantity }),
  };
}

/** How many kits the stock's locations can make, each from what one has. The books have all their levels. */
function inOneBox(parts: readonly Stocked[], most: Quantity, { policy, stock }: Selling): Quantity {
  const locations = policy.network.activeLocations(stock).map(({ code }) => code);
  const offersFor = ({ book, answer: { allocations: pins, strategy } }: Stocked): Offers => {
    const seller = { stock, locations, policy };
    const allocated = sum(pins, ({ quantity }) => quantity);
    // The channel's allocated units are offered to it as they would be to an order that drew on them.
    const drawn = withDrawn(
      withTallies(book, stock, { reserved: allocated }),
      pins.map(({ key, quantity }) => ({ key, used: quantity, pinned: quantity })),
    );
    return offersOf(drawn, seller, { drawing: { pins, quantity: strategy === "RESTRICT" ? allocated : Infinity } });
  };
  const shelves = new Shelves(new Map(parts.map((part) => [part.sku, offersFor(part)])));
  return sum(packKits([{ parts, quantity: most }], locations, shelves), ({ kits }) => kits);
}
