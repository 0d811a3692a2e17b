import { type Instant, Problem } from "#values";
import { Draft } from "./draft.ts";
import type { Fulfillment } from "./fulfillment.ts";
import type { Line, Order } from "./order.ts";

export interface ShipmentLine extends Line {
  location?: string;
}

/** What goes out from one location. */
export interface Parcel {
  location: string;
  lines: Line[];
}

/** A shipment in the making: first the lines that name their location, then the rest, once it has been routed. */
export class Shipment {
  /** The lines that still need a location. */
  readonly unplaced: Line[] = [];
  readonly #draft: Draft;
  readonly #outgoing = new Map<string, Fulfillment>();

  constructor(order: Order, lines: readonly ShipmentLine[] | undefined, now: Instant) {
    this.#draft = new Draft(order, now);
    const requests = this.#draft.match(lines, { of: ({ open }) => open, toBe: "shipped" });
    if (requests.length === 0) throw new Problem("exceeds_order", "The order has nothing left to ship.");
    for (const { line, quantity, location } of requests) {
      if (location === undefined) this.unplaced.push({ sku: line.sku, quantity });
      else this.#draft.add(this.#from(location), line, quantity);
    }
  }

  get orderSoFar(): Order {
    return this.#draft.snapshot();
  }

  complete(parcels: readonly Parcel[]): Order {
    for (const { location, lines } of parcels) {
      for (const line of lines) this.#draft.add(this.#from(location), line, line.quantity);
    }
    for (const fulfillment of this.#outgoing.values()) this.#draft.setStatus(fulfillment, "dispatched");
    return this.#draft.snapshot();
  }

  #from(location: string): Fulfillment {
    const fulfillment = this.#outgoing.get(location) ?? this.#draft.start(location);
    this.#outgoing.set(location, fulfillment);
    return fulfillment;
  }
}
