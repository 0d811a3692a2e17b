// An order's `lines` are its goods: one for each real SKU, with kits' parts and loose units together. Beside them, each
// kit line has its share of what became of each part. What no kit has a share in is loose.
import { type Offer, partsFor, wholeKits } from "#inventory/kits/rules";
import { fold, invalid, type Line, MAX_QUANTITY, ONE, type Path, type Quantity, sum, toUnits } from "#platform/values";
import {
  type KitLine,
  type KitShare,
  type LineState,
  lineStates,
  MAX_LINES,
  type Order,
  type OrderLine,
} from "./order.ts";

export type Tallies = Record<"quantity" | "open" | "shipped" | "cancelled" | "returned", Quantity>;

export function recipeOf({ parts }: KitLine): Line[] {
  return parts.map(({ sku, perKit }) => ({ sku, quantity: perKit }));
}

export function kitsBySku(kits: readonly KitLine[] = []): Map<string, KitLine> {
  return new Map(kits.map((kit) => [fold(kit.sku), kit]));
}

/** The line of a SKU that is a kit, with today's recipe, which the order then keeps. */
export function newKitLine({ sku, parts, shipTogether }: Offer, quantity: Quantity, at: number): KitLine | undefined {
  return parts && { sku, quantity, at, shipTogether, parts: parts.map(({ sku, perKit }) => ({ sku, perKit })) };
}

/** `requests` with each kit replaced by its parts, which keep its place in the request. */
export function inParts<Request extends Line & { path?: Path }>(
  requests: readonly Request[],
  kits: readonly KitLine[] | undefined,
): Request[] {
  const bySku = kitsBySku(kits);
  return requests.flatMap((request, at) => {
    const kit = kits && bySku.get(fold(request.sku));
    const lines = kit ? partsFor(recipeOf(kit), request.quantity) : [{}];
    return lines.map((line) => ({ ...request, ...line, path: request.path ?? ["lines", at] }));
  });
}

/** The order's lines and kits, if they are within its limits. A part that a kit needs a fraction of may be split. */
export function checkedGoods(lines: OrderLine[], kits: KitLine[] | undefined): Pick<Order, "lines" | "kits"> {
  const shares = kits?.flatMap(({ parts }) => parts) ?? [];
  if (Math.max(lines.length, shares.length) > MAX_LINES) {
    throw invalid(
      ["lines"],
      `An order has at most ${MAX_LINES} lines${kits?.[0] ? ", counting kits by their parts" : ""}`,
    );
  }
  if (!kits?.[0]) return { lines };
  const bySku = kitsBySku(kits);
  for (const { sku, quantity } of lines) {
    if (bySku.has(fold(sku))) throw invalid(["lines"], `The order has ${sku} as a kit, so it cannot be a part too`);
    if (quantity > MAX_QUANTITY) throw invalid(["lines"], `${sku} adds up to more than ${toUnits(MAX_QUANTITY)}`);
  }
  const split = new Set(shares.flatMap(({ sku, perKit }) => (perKit % ONE === 0 ? [] : sku)));
  return { lines: lines.map((line) => (split.has(line.sku) ? { ...line, decimal: true } : line)), kits };
}

/** A kit line's units of one part. */
export function unitsOf(kit: KitLine, { perKit, shipped = 0, cancelled = 0, returned = 0 }: KitShare): Tallies {
  const quantity = perKit * (kit.quantity / ONE);
  return { quantity, shipped, cancelled, returned, open: quantity - shipped - cancelled };
}

/** How many kits have all of their parts in a tally. */
export function wholeOf(kit: KitLine, tally: keyof Tallies): Quantity {
  return Math.min(...kit.parts.map((part) => wholeKits(unitsOf(kit, part)[tally], part.perKit)));
}

/** How many kits it takes to hold that many units of each part. */
function kitsHolding({ parts }: KitLine, units: (part: KitShare) => Quantity): Quantity {
  return Math.max(...parts.map((part) => 0 - wholeKits(-units(part), part.perKit)));
}

/** A kit is shipped, cancelled or returned once all of it is, and open while any of it is. */
export function talliesOf(kit: KitLine): Tallies {
  return {
    quantity: kit.quantity,
    open: kitsHolding(kit, (part) => unitsOf(kit, part).open),
    shipped: wholeOf(kit, "shipped"),
    cancelled: wholeOf(kit, "cancelled"),
    returned: wholeOf(kit, "returned"),
  };
}

export interface Share {
  kit: KitLine;
  part: KitShare;
}

/** By SKU. Kits that ship together come first. */
export function sharesOf(kits: readonly KitLine[] = []): Map<string, Share[]> {
  const shares = togetherFirst(kits).flatMap((kit) => kit.parts.map((part) => ({ kit, part })));
  return Map.groupBy(shares, ({ part }) => part.sku);
}

export function togetherFirst(kits: readonly KitLine[]): KitLine[] {
  return kits.toSorted((a, b) => Number(b.shipTogether ?? false) - Number(a.shipTogether ?? false));
}

/** The units of a line that are in no kit. */
export function looseOf(line: LineState, shares: readonly Share[] = []): Tallies {
  const loose = (tally: keyof Tallies): Quantity =>
    line[tally] - sum(shares, ({ kit, part }) => unitsOf(kit, part)[tally]);
  return {
    quantity: loose("quantity"),
    open: loose("open"),
    shipped: loose("shipped"),
    cancelled: loose("cancelled"),
    returned: loose("returned"),
  };
}

export interface OrderedLine extends LineState {
  shipTogether?: true;
  parts?: (Tallies & Pick<KitShare, "sku" | "perKit" | "replaced">)[];
}

/** What an order does not record by kit. It falls on loose units first, and last on kits that ship together. */
const UNSHARED = {
  unrouted: "open",
  onBackorder: "open",
  dated: "open",
  unsupplied: "open",
  rejected: "open",
  backordered: "quantity",
} as const;

/** The lines as the buyer ordered them: kits, and loose units. */
export function orderedLines(order: Order): OrderedLine[] {
  const goods = lineStates(order);
  if (!order.kits) return goods;
  const shares = sharesOf(order.kits);
  const fallen = new Map<KitShare, Partial<Record<keyof typeof UNSHARED, Quantity>>>();
  const lines = goods.flatMap((line): OrderedLine[] => {
    const own = shares.get(line.sku);
    if (!own) return [line];
    const [released, replaced] = (["released", "replaced"] as const).map(
      (figure) => (line[figure] ?? 0) - sum(own, ({ part }) => part[figure] ?? 0) || undefined,
    );
    const loose = { ...line, ...looseOf(line, own), released, replaced, acknowledged: undefined };
    for (const [figure, within] of Object.entries(UNSHARED) as [keyof typeof UNSHARED, keyof Tallies][]) {
      const onLoose = Math.min(line[figure] ?? 0, loose[within]);
      let rest = (line[figure] ?? 0) - onLoose;
      if (figure === "unrouted") loose.unrouted = onLoose;
      else loose[figure] = onLoose || undefined;
      for (const { kit, part } of own.toReversed()) {
        const units = Math.min(rest, unitsOf(kit, part)[within]);
        fallen.set(part, { ...fallen.get(part), [figure]: units });
        rest -= units;
      }
    }
    if (!loose.dated && !loose.onBackorder) loose.expectedAt = undefined;
    return loose.quantity > 0 ? [loose] : [];
  });
  const expected = new Map(goods.map(({ sku, expectedAt }) => [sku, expectedAt]));
  for (const kit of order.kits) {
    const holding = (figure: keyof typeof UNSHARED): Quantity =>
      kitsHolding(kit, (part) => fallen.get(part)?.[figure] ?? 0);
    const awaited = kit.parts.filter((part) => fallen.get(part)?.dated || fallen.get(part)?.onBackorder);
    lines.splice(kit.at, 0, {
      sku: kit.sku,
      ...talliesOf(kit),
      unrouted: holding("unrouted"),
      backordered: holding("backordered") || undefined,
      onBackorder: holding("onBackorder") || undefined,
      dated: holding("dated") || undefined,
      unsupplied: holding("unsupplied") || undefined,
      rejected: holding("rejected") || undefined,
      expectedAt: Math.max(0, ...awaited.map(({ sku }) => expected.get(sku) ?? 0)) || undefined,
      released: kitsHolding(kit, ({ released = 0 }) => released) || undefined,
      replaced: kitsHolding(kit, ({ replaced = 0 }) => replaced) || undefined,
      shipTogether: kit.shipTogether,
      parts: kit.parts.map((part) => ({
        sku: part.sku,
        perKit: part.perKit,
        replaced: part.replaced,
        ...unitsOf(kit, part),
      })),
    });
  }
  return lines;
}

/** The kits with each of their shares changed. */
export function withShares(
  kits: readonly KitLine[] | undefined,
  change: (part: KitShare, units: Tallies) => Partial<KitShare>,
): KitLine[] | undefined {
  return kits?.map((kit) => ({
    ...kit,
    parts: kit.parts.map((part) => ({ ...part, ...change(part, unitsOf(kit, part)) })),
  }));
}
