import { isRefused, isTaken, isUnanswered } from "../caller.ts";
import { judgeShortLines } from "../checks/refusals.ts";
import { TIENDANUBE, TIENDANUBE_STOCK } from "../opening.ts";
import { waitingIn } from "./fulfillment.ts";
import { quantityIn, skusOf } from "./order-commands.ts";
import { someQuantity } from "./orders.ts";

const SELLER = { stock: TIENDANUBE_STOCK };

/** An order has no id to be sent again with, so its app looks for it. */
async function findByNote({ caller, id }) {
  const orders = await caller.read(`${TIENDANUBE}/orders?per_page=20`);
  return orders.find(({ note }) => note === id);
}

/** Picks one of the store's orders, and keeps others from changing it before it has been read again. */
function claimOrder(turn, suits) {
  const order = turn.order((one) => turn.world.orderNumbers.has(one.id) && suits(one));
  if (!order || !turn.claim({ moves: skusOf(order), owns: [order.id] })) return {};
  return { order, path: `${TIENDANUBE}/orders/${turn.world.orderNumbers.get(order.id)}` };
}

export const TIENDANUBE_ORDERS = {
  tiendanubeOrder: {
    weight: 4,
    async act(turn) {
      const { world } = turn;
      if (!turn.claim({ uses: ["checkout"] })) return;
      const lines = turn.skus(world.ownSkus).map((sku) => ({ sku, quantity: someQuantity(turn, sku, SELLER) }));
      const products = lines.map(({ sku, quantity }) => ({ variant_id: world.variants[sku].id, quantity }));
      const claims = turn.dice.chance(0.85);
      const answer = await turn.sendOnce("POST", `${TIENDANUBE}/orders`, {
        note: turn.id,
        products,
        inventory_behaviour: claims ? "claim" : "bypass",
      });
      turn.allow(answer, ...(claims ? [422] : []));
      if (isRefused(answer)) {
        const refusal = { body: { code: "insufficient_stock", errors: lines } };
        if (lines.length === 1) judgeShortLines(turn, refusal, SELLER, () => lines[0].quantity);
        return;
      }
      const placed = isUnanswered(answer) ? await findByNote(turn) : answer.body;
      if (!placed) return;
      const id = `tiendanube-${placed.id}-${placed.token.slice(-8)}`;
      if (!claims) world.unreserved.add(id);
      turn.afterwards(() => world.orderNumbers.set(id, placed.id));
      await turn.reread(id, { asked: (_, is, sku) => is.open === quantityIn(lines, sku) });
    },
  },
  tiendanubeCancel: {
    weight: 2,
    async act(turn) {
      // A second cancellation changes nothing, so it would not touch a replacement that was sent since.
      const { cancelledInStore } = turn.world;
      const { order, path } = claimOrder(turn, ({ id, status }) => status !== "cancelled" && !cancelledInStore.has(id));
      if (!order) return;
      const body = { restock: turn.dice.chance(0.7) };
      await turn.stagger();
      await turn.caller.demand("POST", `${path}/cancel`, body);
      turn.afterwards(() => cancelledInStore.add(order.id));
      await turn.reread(order.id, { asked: (_, is) => is.open === 0, freed: body, returns: body });
    },
  },
  tiendanubeFulfill: {
    weight: 3,
    async act(turn) {
      const { order, path } = claimOrder(turn, (one) => waitingIn(one).length > 0);
      if (!order) return;
      const { id } = turn.dice.pick(await turn.caller.read(`${path}/fulfillment-orders`));
      const one = `${path}/fulfillment-orders/${id}`;
      const request = turn.dice.pick([
        ["PATCH", one, { status: "PACKED" }],
        ["PATCH", one, { status: "DISPATCHED" }],
        ["POST", `${one}/fulfill`, {}],
        ["DELETE", one],
        ["POST", `${path}/pack`, {}],
        ["POST", `${path}/fulfill`, {}],
      ]);
      const answer = await turn.sendOnce(...request);
      turn.allow(answer, 400, 422);
      if (isTaken(answer) || isUnanswered(answer)) await turn.reread(order.id);
    },
  },
};
