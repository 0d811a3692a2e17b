import type { Instant, Quantity } from "#values";
import type { Draw, Drawn } from "./allocations/allocation.ts";
import type { Acknowledged, LotTaken } from "./ledger.ts";
import type { Lot } from "./lots/lot.ts";
import type { StockId } from "./network.ts";
import type { SettingsPatch } from "./settings.ts";

export interface Take {
  location: string;
  quantity: Quantity;
}

/** Bound units that leave their location's books, or are let go. */
export interface Bound extends Take {
  /** Those of them that the location's own system has booked. */
  acknowledged?: Acknowledged[];
}

/** Marks a figure that someone found, as against one that follows from a movement. */
export interface Stocktake {
  /** When it was true. Without one, now. */
  asOf?: Instant;
  /** No one stated that time, so it need not be remembered. */
  implied?: true;
}

interface Reservation {
  stock: StockId;
  quantity: Quantity;
}

interface Sale extends Reservation {
  channel?: string;
  /** The part that comes out of the channel's allocations. */
  draws?: Draw[];
}

export interface Binding extends Reservation, Take {
  /** Units that the same command lets go of afterwards. They count as free when other stocks' claims are weighed. */
  freed?: Bound[];
  /** The allocated units that are kept for this very order. */
  pins?: Draw[];
  /** The location's own system has the last word on these units, so the books do not refuse them. */
  certain?: true;
}

export interface LeftChange {
  sku: string;
  location: string;
  /** `set` leaves exactly `quantity`. `add` changes on hand by it, but takes away no more than is left. */
  action: "set" | "add";
  quantity: Quantity;
}

/** What each kind of movement carries. Large operations store movements, so names and fields are part of the format. */
export interface Movements {
  reserve: Sale;
  /** Takes back a `reserve` of an order that never came to be, and so leaves no entry. */
  unreserve: Sale;
  release: Reservation;
  /** Follows an order's hold on allocations as it is routed or cancelled. */
  redraw: { changes: (Drawn & { key: string })[] };
  /** Turns reserved units into units promised at one location. */
  bind: Binding;
  unbind: Binding & Bound;
  /** Bound units leave the books. */
  dispatch: Bound & { orderedAt: Instant };
  /** Bound units are booked in their location's own system, so its next count will lack them. */
  acknowledge: Take & Acknowledged;
  /** A count lacks these acknowledged units already. */
  settle: Take & Acknowledged;
  /** Units that come in may be known to be of `lots`. */
  adjust: Take & { type: string; lots?: LotTaken[]; stocktake?: Stocktake };
  /** Lots keep their batch and dates on the way. */
  move: Take & { type: string; to: string };
  /** Stores a lot, or removes it. `was` is the quantity it had when this was decided: what has shipped since stays gone. */
  setLot: { location: string; type: string; key: string; lot?: Lot; was: Quantity };
  mergeLots: { location: string };
  /** `was` is on hand when a dated count was decided: what has moved since stays on top. */
  count: Take & { inStock?: boolean; stocktake?: Stocktake; was?: Quantity };
  /** The count that leaves so much after a stock's orders, worked out from the books that it is posted to. */
  leave: LeftChange & { stock: StockId };
  /** Changes what is said of a level, and leaves its quantities alone. */
  amend: { location: string; inStock?: boolean; settings?: SettingsPatch; remoteId?: string | null };
  /** The location no longer holds the SKU. */
  unlist: { location: string };
}

export type MovementOf<Kind extends keyof Movements> = { kind: Kind; sku: string } & Movements[Kind];

/** One change to one SKU's books. Every command comes down to a list of these. */
export type Movement = { [Kind in keyof Movements]: MovementOf<Kind> }[keyof Movements];

/** The levels that posting a movement reads. */
export function locationsOf(movement: Movement): string[] | "all" {
  if (movement.kind === "leave") return "all";
  if (!("location" in movement)) return [];
  if (movement.kind === "move") return [movement.location, movement.to];
  const freed = movement.kind === "bind" ? (movement.freed ?? []) : [];
  return [movement.location, ...freed.map(({ location }) => location)];
}

export function inverseOf(claim: Movement): Movement {
  if (claim.kind === "reserve") return { ...claim, kind: "unreserve" };
  if (claim.kind === "bind") return { ...claim, kind: "unbind" };
  throw new Error(`A ${claim.kind} cannot be undone.`);
}

/** A move in whichever direction the quantity's sign gives. */
export function transfer(move: { sku: string; type: string; from: string; to: string; quantity: Quantity }): Movement {
  const { sku, type, quantity } = move;
  const [location, to] = quantity < 0 ? [move.to, move.from] : [move.from, move.to];
  return { kind: "move", sku, type, location, to, quantity: Math.abs(quantity) };
}
