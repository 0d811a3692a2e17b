// Records whose units a shipment, cancellation or return takes: which kit's, or loose ones.
import { wholeKits } from "#inventory/kits/rules";
import { type FieldError, fold, type Line, ONE, type Quantity, refuseIfAny, sameName, Totals } from "#platform/values";
import {
  kitsBySku,
  looseOf,
  sharesOf,
  type Tallies,
  talliesOf,
  togetherFirst,
  unitsOf,
  withShares,
} from "./kit-lines.ts";
import { type KitLine, type KitShare, lineStates, type Order } from "./order.ts";
import { checkedRequests, excess, type Request, refuseSplitKits } from "./requests.ts";

type Fate = "shipped" | "cancelled" | "returned";

function leftToBe(fate: Fate, { open, shipped, returned }: Tallies): Quantity {
  return fate === "returned" ? shipped - returned : open;
}

/**
 * Checks requests to ship, cancel or return; with none, all that is left. Gives them as requests for the order's
 * goods, and its kits as they are afterwards. A request for a part takes loose units first, unless it names a kit.
 */
export function sharedOut(
  order: Order,
  requests: readonly Request[] | undefined,
  fate: Fate,
  toBe: string = fate,
): { requests: Request[]; kits?: KitLine[] } {
  const limit = { of: (line: Tallies) => leftToBe(fate, line), toBe };
  if (!order.kits || !requests) {
    const kits = withShares(order.kits, (_, units) => ({ [fate]: units[fate] + leftToBe(fate, units) }));
    return { requests: checkedRequests(order, requests, limit), kits };
  }
  refuseSplitKits(order, requests);
  const kits = structuredClone(order.kits);
  const bySku = kitsBySku(kits);
  const excessive: FieldError[] = [];
  const forGoods = requests.flatMap(({ kitSku, ...request }, at): Request[] => {
    const { sku, quantity, path = ["lines", at] } = request;
    const kit = bySku.get(fold(kitSku ?? sku));
    const named = kit?.parts.find((part) => sameName(part.sku, sku));
    if (!kit || (kitSku !== undefined && !named)) return [{ ...request, kitSku, path }];
    const left = leftToBe(fate, named ? unitsOf(kit, named) : talliesOf(kit));
    if (quantity > left) {
      excessive.push(excess(path, { sku: named?.sku ?? kit.sku, requested: quantity, left }, toBe));
      return [];
    }
    const takes = named ? [{ part: named, units: quantity }] : unitsOfKits(kit, quantity, fate);
    for (const { part, units } of takes) part[fate] = (part[fate] ?? 0) + units;
    return takes.flatMap(({ part, units }) =>
      units > 0 ? { ...request, sku: part.sku, quantity: units, path, ofKit: kit.sku } : [],
    );
  });
  const checked = checkedRequests(order, forGoods, limit);
  refuseIfAny("exceeds_order", excessive);
  const unnamed = checked.filter(({ ofKit }) => ofKit === undefined);
  spread(order, kits, { lines: unnamed, fate, looseFirst: true });
  return { requests: checked, kits };
}

/**
 * The units of each part that make up some kits. A shipment sends only what those kits still lack: when 5 of 7 kits
 * have gone, and the other two's A, the last two kits are 2 B.
 */
function unitsOfKits(kit: KitLine, kits: Quantity, fate: Fate): { part: KitShare; units: Quantity }[] {
  const { open, shipped } = talliesOf(kit);
  return kit.parts.map((part) => {
    const units = unitsOf(kit, part);
    const worth = (some: Quantity): Quantity => (some / ONE) * part.perKit;
    const wanted =
      fate === "shipped"
        ? Math.max(0, worth(shipped + kits) - units.shipped, units.open - worth(open - kits))
        : worth(kits);
    return { part, units: Math.min(wanted, leftToBe(fate, units)) };
  });
}

/** As `sharedOut`, for units that were lost. They are chosen as a return's would be, and are open again. */
export function sharedOutAsLost(order: Order, lines: readonly Request[]): { requests: Request[]; kits?: KitLine[] } {
  const { requests, kits: asIfReturned } = sharedOut(order, lines, "returned", "replaced");
  const kits = order.kits?.map((kit, at) => ({
    ...kit,
    parts: kit.parts.map((part, partAt) => {
      const { shipped = 0, returned = 0, replaced = 0 } = part;
      const lost = (asIfReturned?.[at]?.parts[partAt]?.returned ?? 0) - returned;
      return lost > 0 ? { ...part, shipped: shipped - lost, replaced: replaced + lost } : part;
    }),
  }));
  return { requests, kits };
}

/** The order's kits after a parcel has left. As many whole kits as it has count as shipped. */
export function kitsAfterParcel(order: Order, lines: readonly Line[]): KitLine[] | undefined {
  const kits = structuredClone(order.kits);
  if (kits) spread(order, kits, { lines, fate: "shipped", looseFirst: false });
  return kits;
}

/** Adds to `kits` their share of units that name no kit. They complete whole kits before they break into any. */
function spread(
  order: Order,
  kits: KitLine[],
  { lines, fate, looseFirst }: { lines: readonly Line[]; fate: Fate; looseFirst: boolean },
): void {
  const rest = new Totals();
  for (const { sku, quantity } of lines) rest.add(sku, quantity);
  const take = (sku: string, most: Quantity): Quantity => {
    const units = Math.max(0, Math.min(most, rest.get(sku) ?? 0));
    rest.add(sku, -units);
    return units;
  };
  const give = (part: KitShare, most: Quantity): void => {
    part[fate] = (part[fate] ?? 0) + take(part.sku, most) || undefined;
  };
  const takeLoose = (): void => {
    const shares = sharesOf(order.kits);
    for (const line of lineStates(order)) take(line.sku, leftToBe(fate, looseOf(line, shares.get(line.sku))));
  };
  if (looseFirst) takeLoose();
  for (const kit of togetherFirst(kits)) {
    const reach = (part: KitShare): Quantity =>
      (part[fate] ?? 0) + Math.min(rest.get(part.sku) ?? 0, leftToBe(fate, unitsOf(kit, part)));
    const whole = Math.min(...kit.parts.map((part) => wholeKits(reach(part), part.perKit)));
    for (const part of kit.parts) give(part, (whole / ONE) * part.perKit - (part[fate] ?? 0));
  }
  if (!looseFirst) takeLoose();
  for (const kit of togetherFirst(kits).reverse()) {
    for (const part of kit.parts) give(part, leftToBe(fate, unitsOf(kit, part)));
  }
}
