import type { Quantity } from "#values";
import type { StockId } from "./network.ts";

export interface Take {
  location: string;
  quantity: Quantity;
}

interface Reservation {
  stock: StockId;
  quantity: Quantity;
}

export interface Binding extends Reservation, Take {
  /** Units that the same command lets go of afterwards. They count as free when other stocks' claims are weighed. */
  freed?: Take[];
}

/** What each kind of movement carries. Large operations store movements, so names and fields are part of the format. */
export interface Movements {
  reserve: Reservation;
  /** Takes back a `reserve` of an order that never came to be, and so leaves no entry. */
  unreserve: Reservation;
  release: Reservation;
  /** Turns reserved units into units promised at one location. */
  bind: Binding;
  unbind: Binding;
  /** Bound units leave the books. */
  dispatch: Take;
  adjust: Take & { type: string; counterpart?: string };
  count: Take & { inStock?: boolean };
  /** The location no longer holds the SKU. */
  unlist: { location: string };
}

export type MovementOf<Kind extends keyof Movements> = { kind: Kind; sku: string } & Movements[Kind];

/** One change to one SKU's books. Every command comes down to a list of these. */
export type Movement = { [Kind in keyof Movements]: MovementOf<Kind> }[keyof Movements];

export function locationsOf(movement: Movement): string[] {
  if (!("location" in movement)) return [];
  const freed = movement.kind === "bind" ? (movement.freed ?? []) : [];
  return [movement.location, ...freed.map(({ location }) => location)];
}

export function inverseOf(claim: Movement): Movement {
  if (claim.kind === "reserve") return { ...claim, kind: "unreserve" };
  if (claim.kind === "bind") return { ...claim, kind: "unbind" };
  throw new Error(`A ${claim.kind} cannot be undone.`);
}

/** Both sides of a move. */
export function transfer(move: {
  sku: string;
  type: string;
  from: string;
  to: string;
  quantity: Quantity;
}): Movement[] {
  const { sku, type, from, to, quantity } = move;
  return [
    { kind: "adjust", sku, type, location: from, quantity: 0 - quantity, counterpart: to },
    { kind: "adjust", sku, type, location: to, quantity, counterpart: from },
  ];
}
