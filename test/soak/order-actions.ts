import { expect } from "vitest";
import { each, linesOf } from "../support/shop.ts";
import { exact } from "./history.ts";
import { FILLERS, GEAR, PART, ROPE, SKUS, TIENDANUBE, WHOLE } from "./market.ts";

const COLLECTIONS = {
  confirmOrder: "confirmations",
  routeOrder: "routings",
  shipOrder: "shipments",
  cancelOrder: "cancellations",
  returnGoods: "returns",
  amendOrder: "amendments",
  acknowledgeOrder: "acknowledgements",
};

export function onOrder(market, command, orderId, body) {
  return market.command(command, `/v1/orders/${orderId}/${COLLECTIONS[command]}`, body, { orderId });
}

export function expectTaken(answer) {
  expect(answer.status, JSON.stringify(answer.body)).toBeLessThan(300);
  return answer;
}

export const isOfErp = (order) => order.lines[0].sku === GEAR;
const isOpen = ({ status }) => status === "open";
const isUnbooked = (market) => (order) => isOpen(order) && !market.erp.booked.has(order.id);

/** Has `work` done on an order that `suits`, if there is one. No one else changes it meanwhile. */
export async function withOrder({ idle, orders }, { pick }, suits, work) {
  const id = pick(idle.filter((one) => suits(orders.get(one))));
  if (id === undefined) return "skipped";
  idle.splice(idle.indexOf(id), 1);
  await work(orders.get(id));
  idle.push(id);
  return undefined;
}

/** Whether it was taken. */
async function place(market, order) {
  const answer = await market.command("placeOrder", "/v1/orders", order);
  if (answer.status < 300) {
    expect(answer.body.lines).toMatchObject(order.lines.map(({ sku, quantity }) => ({ sku, open: quantity })));
    market.answered(answer);
  } else {
    market.refused(answer, order.stock);
    market.refusedOrders.push(order.id);
  }
  // Even one that is taken may first have been undone.
  for (const { sku, quantity } of order.lines.length > FILLERS.length ? order.lines : []) {
    market.history.borrowings.push({ sku, units: exact(quantity), ...answer.span });
  }
  return answer.status < 300;
}

async function placeOpen(market, order) {
  if (await place(market, order)) market.idle.push(order.id);
}

const someLines = ({ pick }) => linesOf({ [pick(SKUS)]: pick([1, 2]), [pick(SKUS)]: pick([1, 3]) });

/** Each has its weight, and gets the market and a turn: `id` and `pick`. */
export const ORDER_ACTIONS = {
  order: [
    8,
    (market, turn) => {
      const routing = turn.pick([undefined, undefined, { algorithm: "fewest_shipments" }]);
      return placeOpen(market, {
        id: turn.id,
        stock: turn.pick([WHOLE, WHOLE, PART]),
        lines: someLines(turn),
        routing,
      });
    },
  ],
  orderOfRope: [
    2,
    (market, { id, pick }) => placeOpen(market, { id, stock: WHOLE, lines: linesOf({ [ROPE]: pick([0.1, 0.7]) }) }),
  ],
  orderOfHot: [
    4,
    (market, { id, pick }) =>
      placeOpen(market, { id, stock: pick([WHOLE, PART]), lines: linesOf({ HOT: pick([1, 1, 1, 9]) }) }),
  ],
  // Four at once want all that seems to be free, so that their reads are made before any of their writes.
  rush: [
    4,
    async (market, turn) => {
      const freeOf = (sku) => market.history.free(sku) / exact(1);
      const skus = SKUS.filter((sku) => freeOf(sku) > 0 && (sku !== "HOT" || turn.pick([true, false, false])));
      const sku = turn.pick(skus) ?? SKUS[0];
      const lines = linesOf({ [sku]: Math.max(1, freeOf(sku)) });
      const ids = [1, 2, 3, 4].map((at) => `${turn.id}-${at}`);
      const taken = await Promise.all(ids.map((id) => place(market, { id, stock: WHOLE, lines })));
      for (const id of ids.filter((_, at) => taken[at])) {
        market.answered(expectTaken(await onOrder(market, "cancelOrder", id, { id })));
      }
    },
  ],
  orderForErp: [4, (market, { id }) => placeOpen(market, { id, stock: WHOLE, lines: linesOf({ [GEAR]: 1 }) })],
  largeOrder: [
    0.3,
    (market, turn) =>
      placeOpen(market, { id: turn.id, stock: WHOLE, lines: [...linesOf(each(FILLERS, 1)), ...someLines(turn)] }),
  ],
  hold: [
    2,
    async (market, turn) => {
      const { id } = turn;
      if (!(await place(market, { id, stock: WHOLE, lines: someLines(turn), expiresInSeconds: 120 }))) return;
      const from = market.history.changes.at(-1).from;
      const answer = turn.pick([true, false]) && (await onOrder(market, "confirmOrder", id, { id }));
      if (answer && answer.status < 300) {
        market.answered(answer);
        market.idle.push(id);
        return;
      }
      if (answer) expect(answer.body.code).toBe("hold_expired");
      const lines = market.orders.get(id).lines.map(({ sku }) => ({ sku, open: 0 }));
      market.answered({ body: { id, status: "expired", lines }, span: { from, to: Infinity } });
    },
  ],
  amend: [
    4,
    (market, turn) =>
      withOrder(market, turn, isUnbooked(market), async ({ id, stock, lines }) => {
        const { sku, shipped, returned } = lines.at(-1);
        const open = turn.pick([1, 2, 3]);
        const quantity = (exact(shipped) - exact(returned) + exact(open)) / exact(1);
        const answer = await onOrder(market, "amendOrder", id, { id: turn.id, lines: [{ sku, quantity }] });
        if (answer.status >= 300) return market.refused(answer, stock);
        expect(answer.body.lines.at(-1).open).toBe(open);
        return market.answered(answer);
      }),
  ],
  route: [
    2,
    (market, turn) =>
      withOrder(market, turn, isUnbooked(market), async ({ id }) =>
        market.answered(expectTaken(await onOrder(market, "routeOrder", id, { id: turn.id }))),
      ),
  ],
  // An ERP ships only what it has booked.
  ship: [
    4,
    (market, turn) =>
      withOrder(
        market,
        turn,
        (order) => isOpen(order) && (!isOfErp(order) || market.erp.booked.has(order.id)),
        async ({ id }) => {
          const answer = expectTaken(await onOrder(market, "shipOrder", id, { id: turn.id }));
          expect(answer.body.status).toBe("shipped");
          market.answered(answer);
        },
      ),
  ],
  cancel: [
    3,
    (market, turn) =>
      withOrder(market, turn, isUnbooked(market), async ({ id }) =>
        market.answered(expectTaken(await onOrder(market, "cancelOrder", id, { id: turn.id }))),
      ),
  ],
  shipAndCancelAtOnce: [
    2,
    (market, turn) =>
      withOrder(
        market,
        turn,
        (order) => isOpen(order) && !isOfErp(order),
        async ({ id }) => {
          const { body, span } = await market.timed(async () => {
            const both = ["shipOrder", "cancelOrder"].map((command) => onOrder(market, command, id, { id: turn.id }));
            const [shipment, cancellation] = await Promise.all(both);
            if (shipment.status >= 300) expect(shipment.body.code).toBe("exceeds_order");
            return expectTaken(cancellation);
          });
          market.answered({ body, span });
        },
      ),
  ],
  takeBack: [
    2,
    (market, turn) =>
      withOrder(
        market,
        turn,
        (order) => !isOfErp(order) && order.lines.at(-1).shipped > order.lines.at(-1).returned,
        async ({ id, lines }) => {
          const { sku, shipped } = lines.at(-1);
          const goods = { id: turn.id, lines: [{ sku, quantity: shipped }], restock: true };
          market.answered(expectTaken(await onOrder(market, "returnGoods", id, goods)));
        },
      ),
  ],
  tiendanubeOrder: [
    3,
    async (market, { id: note, pick }) => {
      const { id: variant_id, sku } = pick(market.variants);
      const order = { note, products: [{ variant_id, quantity: 1 }], inventory_behaviour: "claim" };
      const { status, body, span } = await market.timed(async () => {
        const answer = await market.attempt("POST", `${TIENDANUBE}/orders`, order);
        if (answer.status && answer.status !== 503) return answer;
        // It has no id to be sent again with, so its app looks for it.
        const listed = (await market.request("GET", `${TIENDANUBE}/orders`)).body.find((one) => one.note === note);
        return listed ? { status: 201, body: listed } : {};
      });
      if (status === 422) market.history.refusals.push({ sku, wanted: exact(1), ...span });
      if (status === undefined || status === 422) return;
      expectTaken({ status, body });
      market.history.changes.push({ sku, change: exact(-1), ...span });
      market.sales.placed++;
      market.sales.open.push({ id: body.id, sku });
    },
  ],
  tiendanubeCancellation: [
    1,
    async (market) => {
      const { id, sku } = market.sales.open.shift() ?? {};
      if (!id) return "skipped";
      const { span } = expectTaken(await market.request("POST", `${TIENDANUBE}/orders/${id}/cancel`, {}));
      market.history.changes.push({ sku, change: exact(1), ...span });
      return undefined;
    },
  ],
};
