import type { SettingsPatch, StockId } from "#inventory/network/rules";
import type { Instant, Quantity } from "#platform/values";
import type { Condition, SeenCondition, Selection } from "../levels/condition.ts";
import type { Acknowledged, LotTaken } from "../levels/ledger.ts";
import type { Counted, Expected, Outgoing, Unexplained } from "../levels/level.ts";
import type { Lot } from "../levels/lot.ts";
import { sliceOf } from "../levels/slice.ts";
import type { Draw, Drawn } from "../position/allocation.ts";
import type { Dated, Demand } from "../position/demands.ts";

export interface Take {
  location: string;
  quantity: Quantity;
}

/** Bound units that leave their location's books, or are let go. */
export interface Bound extends Take {
  /** Those of them that the location's own system has booked. */
  acknowledged?: Acknowledged[];
}

/** Marks a quantity as counted, as against worked out from movements, and says which ordered units the count covers. */
export interface Stocktake extends Omit<Counted, "unexplained"> {
  /** Only units in this condition were counted, so the others stay as they are. */
  condition?: "sellable";
  /** It only repeats the books' own figure, which says nothing of the missing units. */
  keepsMissing?: true;
  /** It covers what was acknowledged up to this time. */
  through?: Instant;
  /** It also covers these units, of orders that it names or that its fall is attributed to. */
  settles?: Acknowledged[];
  /** The part of the fall in on hand that no covered order accounts for. */
  unexplained?: Omit<Unexplained, "lots">;
}

interface Reservation {
  stock: StockId;
  quantity: Quantity;
  /** Those of the units that are on backorder. */
  backordered?: Quantity;
  /** Those that are promised by a date. A binding has it, if need be with a quantity of 0, whenever its line has such units. */
  dated?: Dated;
}

interface Sale extends Reservation {
  channel?: string;
  /** The part that comes out of the channel's allocations. */
  draws?: Draw[];
}

export interface Binding extends Reservation, Take {
  /** The allocated units that are kept for this very order. */
  pins?: Draw[];
  /** The order's other units, which the command has just left without a location. They claim nothing from these. */
  leftOut?: Quantity;
  /** The location's own system has booked these units. That is a fact, so the books do not refuse it. */
  certain?: true;
  /** They leave a location whose own system keeps the figures, so they go even if the books have none there. */
  overdraws?: true;
  /** While dated promises cannot all be kept: those of older orders, which must lose nothing by it. */
  olderPromises?: Demand[];
}

interface Guarded {
  /** Someone takes these units on purpose, so it is refused if it breaks a promise to an order or an allocation. */
  sparesOrders?: true;
}

interface Adjusting extends Take, Guarded {
  type: string;
  /** Units that come in may be known to be of these. */
  lots?: LotTaken[];
  /** Which units go out: those that a picker would take, or a selection. By default, those of no known lot. */
  takes?: "picking" | Selection;
  /** The other end of a transfer. */
  counterpart?: string;
  /** They were kept for this transfer, so no backorder or allocation has a claim on them. */
  wasSetAside?: true;
}

/** What each kind of movement carries. Large operations store movements, so names and fields are part of the format. */
export interface Movements {
  reserve: Sale;
  /** Takes back a `reserve` of an order that never came to be, and so leaves no entry. */
  unreserve: Sale;
  release: Reservation;
  /** Updates how much of each allocation is used and pinned, as an order is routed or cancelled. */
  redraw: { changes: (Drawn & { key: string })[] };
  /** Turns reserved units into units promised at one location. */
  bind: Binding;
  unbind: Bound & { stock: StockId };
  /** Bound units leave the books. */
  dispatch: Bound & { stock: StockId };
  /** Bound units are booked in their location's own system, so its next count will lack them. */
  acknowledge: Take & Acknowledged;
  adjust: Adjusting;
  /** Sets what an inbound has still to bring to the level. */
  expect: Take & Expected;
  /** Sets how many of the level's units are kept for a transfer. */
  setAside: Take & Guarded & Outgoing;
  /** Lots keep their batch and dates on the way. */
  move: Take & Guarded & { type: string; to: string; takes?: Selection };
  /** With `ifFree` it takes what a picker would, and no more than is free. */
  changeCondition: Take & { from: Condition; to: Condition; batch?: string; ifFree?: true };
  /** What a count of one condition found, as differences from the books. It covers no orders. */
  variance: {
    location: string;
    type: string;
    condition: SeenCondition;
    asOf: Instant;
    /** The folded codes of the shelves that were counted, unless all were. */
    shelves?: string[];
    /** The one without a storage location is for all counted shelves that have none of their own. */
    differences: { storageLocation?: string; quantity: Quantity }[];
  };
  /** Stores a lot, or removes it. */
  setLot: { location: string; type: string; key: string; lot?: Lot; stocktake?: Stocktake };
  mergeLots: { location: string };
  /** Sets on hand. With a `type` it always leaves an entry. `exact` says that it was worked out from the open orders. */
  count: Take & { type?: string; inStock?: boolean; stocktake?: Stocktake; exact?: true };
  /** Changes a level's in-stock flag, settings or remote id, and leaves its quantities alone. */
  amend: Guarded & { location: string; inStock?: boolean; settings?: SettingsPatch; remoteId?: string | null };
  /** The location no longer holds the SKU. */
  unlist: { location: string };
}

export type MovementOf<Kind extends keyof Movements> = { kind: Kind; sku: string } & Movements[Kind];

/** One change to one SKU's books. Every command comes down to a list of these. */
export type Movement = { [Kind in keyof Movements]: MovementOf<Kind> }[keyof Movements];

/** The levels that posting a movement reads. */
export function locationsOf(movement: Movement): string[] {
  if (!("location" in movement)) return [];
  return movement.kind === "move" ? [movement.location, movement.to] : [movement.location];
}

/** The location that a movement takes units from by someone's choice. */
export function withdrawsFrom(movement: Movement): string | undefined {
  if (movement.kind === "bind") return movement.certain ? undefined : movement.location;
  return movement.kind === "unlist" || ("sparesOrders" in movement && movement.sparesOrders)
    ? movement.location
    : undefined;
}

/** A move in whichever direction the quantity's sign gives. */
export function transfer(move: {
  sku: string;
  type: string;
  from: string;
  to: string;
  quantity: Quantity;
}): MovementOf<"move"> {
  const { sku, type, quantity } = move;
  const [location, to] = quantity < 0 ? [move.to, move.from] : [move.from, move.to];
  return { kind: "move", sku, type, location, to, quantity: Math.abs(quantity), sparesOrders: true };
}

/** The order's allocated units that this binding uses up: those that are kept at its location. */
export function pinsBoundBy({ location, quantity, pins = [] }: Binding): Draw[] {
  return sliceOf(
    pins.filter((pin) => pin.location === location),
    0,
    quantity,
  );
}

export function stocksReservedOn(movements: readonly Movement[]): StockId[] {
  return movements.flatMap((movement) => (movement.kind === "reserve" ? movement.stock : []));
}
