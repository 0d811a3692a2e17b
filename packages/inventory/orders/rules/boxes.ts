import { type KitDemand, merged, packKits, partsFor, Shelves } from "#inventory/kits/rules";
import { type Quantity, sum, Totals } from "#platform/values";
import { Draft, type Taken, takeOut } from "./draft.ts";
import { type Fulfillment, hasLeft, isUnpacked } from "./fulfillment.ts";
import { recipeOf, wholeOf } from "./kit-lines.ts";
import { type Order, type Part, partsOf } from "./order.ts";

function placeOf({ fulfillment, units }: Part): string {
  return JSON.stringify([fulfillment.id, units.sku]);
}

/** Which fulfillments hold the open kits that ship together, so that other units are taken out around them. */
export class Boxes {
  /** The kits that are whole in no fulfillment. */
  readonly unboxed: (KitDemand & { sku: string })[] = [];
  /** By fulfillment and SKU, the units of each kit. */
  readonly #held = new Map<string, Totals>();

  constructor(order: Order, counts: (part: Part) => boolean = () => true) {
    const demands = (order.kits ?? [])
      .filter(({ shipTogether }) => shipTogether)
      .map((kit) => ({ sku: kit.sku, parts: recipeOf(kit), quantity: wholeOf(kit, "open") }));
    if (demands.length === 0) return;
    const waiting = order.fulfillments.filter((one) => !hasLeft(one));
    const packedFirst = [...waiting.filter((one) => !isUnpacked(one)), ...waiting.filter(isUnpacked)];
    const parts = partsOf(order);
    const offers = order.lines.map(({ sku }) => {
      const there = (parts.get(sku) ?? []).filter(counts);
      return [
        sku,
        { offers: new Map(there.map(({ fulfillment, units }) => [fulfillment.id, units.quantity])) },
      ] as const;
    });
    const ids = packedFirst.map(({ id }) => id);
    const packed = packKits(demands, ids, new Shelves(new Map(offers)));
    for (const { demand, location: id, kits } of packed) {
      for (const units of partsFor(demand.parts, kits)) {
        const place = placeOf({ fulfillment: { id } as Fulfillment, units });
        const held = this.#held.get(place) ?? new Totals();
        held.add(demand.sku, units.quantity);
        this.#held.set(place, held);
      }
    }
    for (const demand of demands) {
      const quantity = demand.quantity - sum(packed, (one) => (one.demand === demand ? one.kits : 0));
      if (quantity > 0) this.unboxed.push({ ...demand, quantity });
    }
  }

  /**
   * Takes units out of `parts`: those of the kit `ofKit` first, and then those that are in no kit. It breaks into other
   * kits only for what cannot be found `elsewhere`.
   */
  takeOut(parts: readonly Part[], wanted: Quantity, { ofKit = "", elsewhere = 0 } = {}): Taken[] {
    const taken: Taken[] = [];
    const missing = (): Quantity => wanted - sum(taken, ({ quantity }) => quantity);
    for (const part of parts) {
      const held = this.#held.get(placeOf(part));
      const own = takeOut([part], Math.min(missing(), held?.get(ofKit) ?? 0));
      held?.add(ofKit, -(own[0]?.quantity ?? 0));
      taken.push(...own);
    }
    for (const part of parts) {
      const free = part.units.quantity - sum(this.#held.get(placeOf(part))?.values() ?? [], Number);
      taken.push(...takeOut([part], Math.max(0, Math.min(missing(), free))));
    }
    return [...taken, ...takeOut(parts, Math.max(0, missing() - elsewhere))];
  }
}

/** The kits that are whole in no fulfillment, beyond those that were so `before`. */
export function kitsUnboxedSince(before: Order | undefined, order: Order): Boxes["unboxed"] {
  const excused = new Map(before && new Boxes(before).unboxed.map(({ sku, quantity }) => [sku, quantity]));
  return new Boxes(order).unboxed.filter(({ sku, quantity }) => quantity > (excused.get(sku) ?? 0));
}

/**
 * The order with enough units of each part of `kits` unrouted, so that those can go wherever they fit. After a swap of
 * one kit for another, a part that both have is still where the old kit was.
 */
export function withPartsFreed(order: Order, kits: readonly KitDemand[]): Order {
  const draft = new Draft(order, order.change.at);
  const boxes = new Boxes(order);
  for (const { sku, quantity } of merged(kits.flatMap((kit) => partsFor(kit.parts, kit.quantity)))) {
    if (draft.line(sku).acknowledged) continue;
    boxes.takeOut(draft.parts(sku, isUnpacked), Math.max(0, quantity - draft.state(sku).unrouted), {
      elsewhere: Infinity,
    });
  }
  return draft.snapshot();
}
