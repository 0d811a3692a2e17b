import { expect } from "vitest";
import { exact } from "./history.ts";
import { GEAR, PART, ROPE, SKUS, TIENDANUBE, WHOLE } from "./market.ts";
import { expectTaken, isOfErp, onOrder, withOrder } from "./order-actions.ts";

const MAGENTO = "/rest/V1/inventory";
const LOCATIONS = ["x", "y"];
/** For a request without an id, of which a caller could not tell after a crash whether it had happened. */
const UNREPEATABLE = { mayCrash: false };

const keyed = (id) => ({ headers: { "idempotency-key": id } });
const adjust = (market, fields) => market.command("adjust", "/v1/adjustments", fields);

function count(market, id, settles?) {
  const counts = [{ sku: GEAR, location: "x", quantity: market.erp.onHand }];
  return market.command("count", "/v1/counts", { id, counts, settles });
}

function countThroughMagento(market, id) {
  const sourceItems = [{ sku: GEAR, source_code: "x", quantity: market.erp.onHand, status: 1 }];
  return market.request("POST", `${MAGENTO}/source-items`, { sourceItems }, keyed(id));
}

/** The ERP deducts an order in its own books, and tells of it. That must free no unit and take none. */
function book(market, { id, lines: [line] }, tell) {
  const { erp } = market;
  return erp.inTurn(async () => {
    erp.onHand -= line.open;
    await tell();
    erp.booked.add(id);
  });
}

export async function settleByCount(market, order, id) {
  await book(market, order, async () => expectTaken(await count(market, id, [order.id])));
}

export const awaitsErp =
  ({ erp }) =>
  (order) =>
    order.status === "open" && isOfErp(order) && !erp.booked.has(order.id);

export const SUPPLY_ACTIONS = {
  receive: [
    3,
    async (market, { id, pick }) => {
      const sku = pick([...SKUS, ROPE]);
      const goods = { id, sku, location: pick(LOCATIONS), type: "increase", quantity: sku === ROPE ? 0.3 : 2 };
      market.supplied(sku, goods.quantity, expectTaken(await adjust(market, goods)).span);
    },
  ],
  restockHot: [
    0.3,
    async (market, { id, pick }) => {
      const goods = { id, sku: "HOT", location: pick(LOCATIONS), type: "increase", quantity: 70 };
      market.supplied(goods.sku, goods.quantity, expectTaken(await adjust(market, goods)).span);
    },
  ],
  sellAtTheTill: [
    2,
    async (market, { id, pick }) => {
      const sku = pick(SKUS);
      const { status, body, span } = await adjust(market, {
        id,
        sku,
        location: pick(LOCATIONS),
        type: "sell",
        quantity: 1,
      });
      if (status < 300) market.supplied(sku, -1, span);
      else expect(body.code).toBe("insufficient_stock");
    },
  ],
  move: [
    2,
    async (market, { id, pick }) => {
      const { status, body } = await adjust(market, {
        id,
        sku: pick(SKUS),
        location: "y",
        to: "x",
        type: "move",
        quantity: 1,
      });
      if (status >= 300) expect(body.code).toBe("insufficient_stock");
    },
  ],
  // Only this way round: a bulk transfer may take what orders need, and all that x serves, y serves too.
  magentoTransfer: [
    2,
    async (market, { id, pick }) => {
      const transfer = { originSourceCode: "x", destinationSourceCode: "y", items: [{ sku: pick(SKUS), qty: 1 }] };
      const { status } = await market.request("POST", `${MAGENTO}/bulk-partial-source-transfer`, transfer, keyed(id));
      expect(status).toBeOneOf([200, 400]);
    },
  ],
  fulfillmenttoolsStock: [
    2,
    async (market, { id, pick }) => {
      const stock = { facilityRef: pick(LOCATIONS), tenantArticleId: pick(SKUS), value: 2, properties: { batch: id } };
      const answer = await market.timed(() => market.attempt("POST", "/api/stocks", stock, UNREPEATABLE));
      market.supplied(stock.tenantArticleId, 2, expectTaken(answer).span);
    },
  ],
  tiendanubeVariation: [
    2,
    async (market, { pick }) => {
      const { id, product_id, sku } = pick(market.variants);
      const variation = { id, action: "variation", value: 1, location_id: pick(LOCATIONS) };
      const url = `${TIENDANUBE}/products/${product_id}/variants/stock`;
      market.supplied(
        sku,
        1,
        expectTaken(await market.timed(() => market.attempt("POST", url, variation, UNREPEATABLE))).span,
      );
    },
  ],
  erpReceives: [
    2,
    (market, { id, pick }) =>
      market.erp.inTurn(async () => {
        market.erp.onHand += 2;
        market.supplied(GEAR, 2, expectTaken(await pick([count, countThroughMagento])(market, id)).span);
      }),
  ],
  erpSettles: [
    2,
    (market, turn) => withOrder(market, turn, awaitsErp(market), (order) => settleByCount(market, order, turn.id)),
  ],
  erpAcknowledges: [
    2,
    (market, turn) =>
      withOrder(market, turn, awaitsErp(market), (order) =>
        book(market, order, async () => {
          market.answered(
            expectTaken(await onOrder(market, "acknowledgeOrder", order.id, { id: turn.id, location: "x" })),
          );
          // Otherwise a later count settles it, perhaps after it has shipped.
          if (turn.pick([true, false])) expectTaken(await turn.pick([count, countThroughMagento])(market, turn.id));
        }),
      ),
  ],
  read: [
    6,
    async (market, { pick }) => {
      const sku = pick([...SKUS, ROPE, GEAR]);
      const [url, quantityIn] = pick([
        [`/v1/salable?stock=${WHOLE}&sku=${sku}`, ({ items }) => items[0].quantity],
        [`${MAGENTO}/get-product-salable-quantity/${sku}/${WHOLE}`, Number],
      ]);
      const { body, span } = expectTaken(await market.request("GET", url));
      market.history.readings.push({ sku, salable: exact(quantityIn(body)), ...span });
      expect(await market.salable(sku, PART), `${sku} in the stock that shares a location`).toBeGreaterThanOrEqual(0);
    },
  ],
};
