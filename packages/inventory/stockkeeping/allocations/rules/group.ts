import { type Allotment, type Book, holdsNoStock, type Period, rebuilt } from "#inventory/books/rules";
import type { Extensible, Policy, StockId } from "#inventory/network/rules";
import { type Instant, invalid, type Quantity, sameName } from "#platform/values";

// They are part of the position, which every order for the SKU pays to write.
const MAX_ALLOCATIONS_PER_SKU = 100;

export interface Allocation extends Extensible {
  /** Unique within the group. */
  id: string;
  key: string;
  location: string;
  quantity: Quantity;
  /** 1 when created. It rises when the quantity changes or the allocation moves to another group. */
  revision: number;
  createdAt: Instant;
  updatedAt: Instant;
}

/** One channel's allocations of one SKU, which start and end together. */
export interface Group extends Period, Extensible {
  channel: string;
  /** The one of the channel's stocks whose buyers can draw on it. */
  stock: StockId;
  id: string;
  /** 1 when created. */
  revision: number;
  sku: string;
  active: boolean;
  allocations: Allocation[];
  createdAt: Instant;
  updatedAt: Instant;
}

/** A group before and after a change. Either may be missing. */
export interface GroupChange {
  before?: Group;
  after?: Group;
}

function allotmentsOf({ channel, stock, id: group, active, from, until, allocations }: Group): Allotment[] {
  return allocations.map(({ key, location, quantity }) => ({
    key,
    channel,
    stock,
    group,
    location,
    quantity,
    active,
    from,
    until,
  }));
}

/** The book after changes to its SKU's groups. It must hold all the SKU's levels. */
export function withGroups(book: Book, changes: readonly GroupChange[], policy: Policy): Book {
  const { position } = book;
  const own = (side: keyof GroupChange): Allotment[] =>
    changes.flatMap((change) =>
      change[side] && sameName(change[side].sku, position.sku) ? allotmentsOf(change[side]) : [],
    );
  if (position.kit && own("after").length > 0) throw invalid(["sku"], holdsNoStock(position.sku));
  const replaced = new Set(own("before").map(({ key }) => key));
  // A Map keeps an allocation that stays in its place, which is its rank when units run short.
  const byKey = new Map(position.allotments?.map((allotment) => [allotment.key, allotment]));
  for (const allotment of own("after")) {
    byKey.set(allotment.key, allotment);
    replaced.delete(allotment.key);
  }
  for (const key of replaced) byKey.delete(key);
  if (byKey.size > MAX_ALLOCATIONS_PER_SKU)
    throw invalid(["allocations"], `A SKU can have ${MAX_ALLOCATIONS_PER_SKU} allocations in all`);

  const allotments = byKey.size > 0 ? [...byKey.values()] : undefined;
  const drawn = Object.fromEntries(Object.entries(position.drawn).filter(([key]) => byKey.has(key)));
  return { ...book, position: rebuilt({ ...position, allotments, drawn }, book.levels.values(), policy) };
}
