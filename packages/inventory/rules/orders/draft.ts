import { type FieldError, fieldError, fold, type Instant, type Quantity, refuseIfAny, toUnits } from "#values";
import type { Fulfillment, FulfillmentStatus } from "./fulfillment.ts";
import { type Line, type LineState, type Order, type OrderLine, type Part, partsOf, stateOf } from "./order.ts";

const UNNUMBERED = "";

/** A private copy of an order that a rule edits. What the edits mean for the books follows from the difference. */
export class Draft {
  readonly order: Order;
  readonly now: Instant;
  readonly #lines: Map<string, OrderLine>;
  readonly #parts: Map<string, Part[]>;

  constructor(order: Order, now: Instant) {
    this.order = structuredClone(order);
    this.now = now;
    this.#lines = new Map(this.order.lines.map((line) => [fold(line.sku), line]));
    this.#parts = partsOf(this.order);
  }

  parts(line: OrderLine): readonly Part[] {
    return this.#parts.get(line.sku) ?? [];
  }

  state(line: OrderLine): LineState {
    return stateOf(line, this.parts(line));
  }

  /**
   * Pairs requested lines with the order's own. Refuses a SKU that the order lacks, and requests that add up to more
   * than `left` gives. With no requests, it stands for all that is left.
   */
  match<Request extends Line>(
    requests: readonly Request[] | undefined,
    left: { of(state: LineState): Quantity; toBe: string },
  ): (Partial<Request> & { line: OrderLine; quantity: Quantity })[] {
    if (!requests) {
      const all = this.order.lines.map((line) => ({
        ...({} as Partial<Request>),
        line,
        quantity: left.of(this.state(line)),
      }));
      return all.filter(({ quantity }) => quantity > 0);
    }
    const unknown: FieldError[] = [];
    const excessive: FieldError[] = [];
    const asked = new Map<OrderLine, Quantity>();
    const matched = requests.flatMap((request, at) => {
      const line = this.#lines.get(fold(request.sku));
      if (!line) {
        unknown.push(fieldError(["lines", at, "sku"], `The order has no line for ${request.sku}`));
        return [];
      }
      const [total, limit] = [(asked.get(line) ?? 0) + request.quantity, left.of(this.state(line))];
      asked.set(line, total);
      if (total > limit) {
        const facts = { sku: line.sku, requested: toUnits(total), left: toUnits(limit) };
        const message = `${line.sku}: ${facts.requested} asked, ${facts.left} left to be ${left.toBe}`;
        excessive.push(fieldError(["lines", at, "quantity"], message, facts));
      }
      return [{ ...request, line }];
    });
    refuseIfAny("invalid", unknown);
    refuseIfAny("exceeds_order", excessive);
    return matched;
  }

  /** Starts an empty fulfillment. One that stays empty is dropped. */
  start(location: string, like?: Fulfillment): Fulfillment {
    const fresh = { status: "unpacked" as const, history: [{ status: "unpacked" as const, at: this.now }] };
    const details = like && structuredClone({ ...like, lines: [] });
    const fulfillment = { ...fresh, ...details, id: UNNUMBERED, location, lines: [] };
    this.order.fulfillments.push(fulfillment);
    return fulfillment;
  }

  add(fulfillment: Fulfillment, { sku }: Pick<Line, "sku">, quantity: Quantity): void {
    const parts = this.#parts.get(sku) ?? [];
    const part = parts.find((candidate) => candidate.fulfillment === fulfillment);
    if (part) {
      part.units.quantity += quantity;
      return;
    }
    const units = { sku, quantity };
    fulfillment.lines.push(units);
    this.#parts.set(sku, [...parts, { fulfillment, units }]);
  }

  setStatus(fulfillment: Fulfillment, status: FulfillmentStatus): void {
    fulfillment.status = status;
    fulfillment.history.push({ status, at: this.now });
  }

  /** The order as edited so far, without empty lines and fulfillments, and with an id on each new one. */
  snapshot(): Order {
    let count = this.order.fulfillmentCount ?? 0;
    const fulfillments = structuredClone(this.order.fulfillments)
      .map((fulfillment) => ({ ...fulfillment, lines: fulfillment.lines.filter(({ quantity }) => quantity > 0) }))
      .filter(({ lines }) => lines.length > 0)
      .map((fulfillment) => (fulfillment.id === UNNUMBERED ? { ...fulfillment, id: String(++count) } : fulfillment));
    return { ...this.order, fulfillments, fulfillmentCount: count || undefined };
  }
}

/** Takes `wanted` from `parts` in turn, each as far as `room` says, and gives what is still missing. */
export function drawOn(
  parts: readonly Part[],
  wanted: Quantity,
  take: (part: Part, quantity: Quantity) => void,
  room: (part: Part) => Quantity = ({ units }) => units.quantity,
): Quantity {
  let missing = wanted;
  for (const part of parts) {
    const quantity = Math.min(missing, room(part));
    if (quantity > 0) take(part, quantity);
    missing -= quantity;
  }
  return missing;
}
