import { isDisabled, type Network } from "#inventory/network/rules";
import { type Instant, type Line, Problem, type Quantity, sum } from "#platform/values";
import { acknowledgedAt } from "./acknowledgements.ts";
import { Boxes } from "./boxes.ts";
import { Draft, takeOut, UNNUMBERED } from "./draft.ts";
import { type Fulfillment, isPickup, isUnpacked, type Tracking } from "./fulfillment.ts";
import { sharedOut } from "./kit-requests.ts";
import type { KitLine, Order, OrderLine, Part } from "./order.ts";
import type { Request } from "./requests.ts";
import type { Parcel } from "./route.ts";

/**
 * A shipment in the making. Units that are already in a fulfillment go from there, splitting it if only a part goes.
 * Then come the lines that name their location, and last the rest, once it has been routed.
 */
export class Shipment {
  /** The lines that still need a location. */
  readonly unplaced: Line[] = [];
  readonly #draft: Draft;
  /** What goes out, by the fulfillment that it is split from, or else by its location. */
  readonly #outgoing = new Map<Fulfillment | string, Fulfillment>();

  readonly #network: Network;
  readonly #boxes: Boxes;
  /** As they are once the goods have left. */
  readonly #kits?: KitLine[];

  constructor(
    order: Order,
    lines: readonly Request[] | undefined,
    { now, network }: { now: Instant; network: Network },
  ) {
    this.#draft = new Draft(order, now);
    this.#network = network;
    this.#boxes = shippableBoxes(order, network);
    const { requests, kits } = sharedOut(order, lines, "shipped");
    this.#kits = kits;
    if (requests.length === 0) throw new Problem("exceeds_order", "The order has nothing left to ship.");

    const { named = [], open = [] } = Object.groupBy(requests, ({ location }) => (location ? "named" : "open"));
    const elsewhere = named.map((request) => ({ ...request, quantity: this.#fromFulfillments(request) }));
    for (const { sku, quantity, location = "" } of elsewhere) this.#bindAt(location, { sku, quantity });
    for (const request of open) {
      const quantity = this.#fromFulfillments(request);
      if (quantity > 0) this.unplaced.push({ sku: request.sku, quantity });
    }
  }

  get orderSoFar(): Order {
    return this.#draft.snapshot();
  }

  holdsUp(sku: string): boolean {
    return this.#waiting(sku).some(({ fulfillment }) => isHeldUp(fulfillment, this.#draft.line(sku), this.#network));
  }

  complete(parcels: readonly Parcel[], tracking?: Tracking): Order {
    for (const { location, lines } of parcels) {
      for (const line of lines) {
        this.#refuseToMovePickup(line);
        this.#bindAt(location, line);
      }
    }
    for (const [source, fulfillment] of this.#outgoing) {
      // A fulfillment that goes whole stays the same fulfillment.
      if (typeof source !== "string" && source.lines.every(({ quantity }) => quantity === 0)) {
        [fulfillment.id, source.id] = [source.id, UNNUMBERED];
      }
      fulfillment.tracking = tracking ?? fulfillment.tracking;
      this.#draft.setStatus(fulfillment, fulfillment.status === "ready_for_pickup" ? "delivered" : "dispatched");
    }
    return { ...this.#draft.snapshot(), kits: this.#kits };
  }

  /** Gives how many units are still to be found. */
  #fromFulfillments({ sku, quantity, location, ofKit }: Request): Quantity {
    const line = this.#draft.line(sku);
    const parts = this.#waiting(sku).filter(({ fulfillment }) =>
      location === undefined ? !isHeldUp(fulfillment, line, this.#network) : fulfillment.location === location,
    );
    const spokenFor = (): Quantity => sum(this.unplaced, (other) => (other.sku === sku ? other.quantity : 0));
    const elsewhere = this.#kits && location === undefined ? this.#draft.state(sku).unrouted - spokenFor() : 0;
    const taken = this.#boxes.takeOut(parts, quantity, { ofKit, elsewhere: Math.max(0, elsewhere) });
    for (const part of taken) this.#draft.add(this.#outgoingFor(part.from), sku, part.quantity);
    return quantity - sum(taken, (part) => part.quantity);
  }

  #refuseToMovePickup({ sku, quantity }: Line): void {
    const pickup = this.#waiting(sku).find(({ fulfillment, units }) => isPickup(fulfillment) && units.quantity > 0);
    if (!pickup || quantity <= this.#draft.state(sku).unrouted) return;
    const { location } = pickup.fulfillment;
    throw new Problem(
      "wrong_state",
      `${sku} is to be picked up at ${location}, so it goes from another location only by name.`,
    );
  }

  /** Uses units that have no location yet, and then takes unpacked ones away from theirs. */
  #bindAt(location: string, { sku, quantity }: Line): void {
    if (quantity === 0) return;
    const lacking = Math.max(0, quantity - this.#draft.state(sku).unrouted);
    const unpacked = this.#waiting(sku).filter(({ fulfillment }) => isUnpacked(fulfillment));
    if (sum(takeOut(unpacked, lacking), (part) => part.quantity) < lacking) {
      throw new Problem("wrong_state", `${sku} cannot ship from ${location}: it is already packed elsewhere.`);
    }
    this.#draft.add(this.#outgoingFor(location), sku, quantity);
  }

  #waiting(sku: string): Part[] {
    return this.#draft.waitingParts(sku).filter(({ fulfillment }) => fulfillment.id !== UNNUMBERED);
  }

  #outgoingFor(source: Fulfillment | string): Fulfillment {
    const started = this.#outgoing.get(source);
    if (started) return started;
    const fulfillment =
      typeof source === "string" ? this.#draft.start(source) : this.#draft.start(source.location, source);
    this.#outgoing.set(source, fulfillment);
    return fulfillment;
  }
}

/** A location that has been disabled sends only what it has already packed, or its own system has booked. */
export function isHeldUp(fulfillment: Fulfillment, { acknowledged }: OrderLine, network: Network): boolean {
  const { location } = fulfillment;
  return isUnpacked(fulfillment) && isDisabled(network, location) && acknowledgedAt(acknowledged, location) === 0;
}

/** A kit that is held up counts as in no fulfillment, since it has to be routed again. */
export function shippableBoxes(order: Order, network: Network): Boxes {
  const lines = new Map(order.kits && order.lines.map((line) => [line.sku, line]));
  return new Boxes(order, ({ fulfillment, units }) => !isHeldUp(fulfillment, lines.get(units.sku) ?? units, network));
}
