import { canSell, inPickingOrder, type Level, lotsOf, type Site, sliceOf } from "#inventory/books/rules";
import { ascending, fold, type Instant, type Line, type Quantity, sum } from "#platform/values";

/** The units of a SKU that one fulfillment needs. */
export interface Need extends Line {
  orderId: string;
  fulfillmentId: string;
}

/** Units that a picker finds in one place, and cannot tell apart. */
interface Source {
  quantity: Quantity;
  storageLocation?: string;
  batch?: string;
  expiresAt?: Instant;
  notOnHand?: true;
}

export interface PickRow extends Source {
  sku: string;
  for: Omit<Need, "sku">[];
}

const SHELF_ORDER = new Intl.Collator("en", { numeric: true });

/** In the order in which shipments take them, and without the units that are in parcels already. */
function sourcesIn(level: Level | undefined, packed: Quantity, site: Site): Source[] {
  const lots = inPickingOrder(level ? lotsOf(level) : []).filter((lot) => lot.quantity > 0 && canSell(lot, site));
  return sliceOf(lots, packed, Infinity).map(({ quantity, storageLocation, batch, expiresAt }) => ({
    quantity,
    storageLocation,
    batch,
    expiresAt,
  }));
}

/** Lots that differ in nothing that a picker sees are one row. */
function joined(sources: readonly Source[]): Source[] {
  const alike = Map.groupBy(sources, ({ quantity, ...marks }) => JSON.stringify(marks));
  return [...alike.values()].map((group) => ({ ...group[0], quantity: sum(group, ({ quantity }) => quantity) }));
}

/** Where to take one SKU from. The first of `needs` gets the units that expire first. */
export function rowsFor(
  sku: string,
  needs: readonly Need[],
  { level, packed, site }: { level?: Level; packed: Quantity; site: Site },
): PickRow[] {
  const wanted = sum(needs, ({ quantity }) => quantity);
  const sources = [...sourcesIn(level, packed, site), { quantity: wanted, notOnHand: true as const }];
  let handedOut = 0;
  return joined(sliceOf(sources, 0, wanted)).map((source) => {
    const shares = sliceOf(needs, handedOut, source.quantity);
    handedOut += source.quantity;
    return { sku, ...source, for: shares.map(({ sku, ...share }) => share) };
  });
}

/** By shelf, with A-2 before A-10. Then come units on no shelf, and last those that are not on hand. */
export function inWalkingOrder(rows: readonly PickRow[]): PickRow[] {
  const rank = (row: PickRow): number => (row.notOnHand ? 2 : Number(row.storageLocation === undefined));
  return rows.toSorted(
    (a, b) =>
      rank(a) - rank(b) ||
      SHELF_ORDER.compare(fold(a.storageLocation ?? ""), fold(b.storageLocation ?? "")) ||
      ascending(a.expiresAt ?? Infinity, b.expiresAt ?? Infinity) ||
      ascending(fold(a.sku), fold(b.sku)),
  );
}
