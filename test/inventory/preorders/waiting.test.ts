import { DeleteCommand, PutCommand, QueryCommand } from "@aws-sdk/lib-dynamodb";
import { describe, expect, it } from "vitest";
import { ALLOW_LOOPBACK, startReceiver } from "../../support/receiver.ts";
import { expectProblem, linesOf } from "../../support/shop.ts";
import { DAY, day, openInboundShop } from "../inbounds/steps.ts";

async function openShop(options?) {
  const shop = await openInboundShop(options);
  const read = (id) => shop.ok("GET", `/v1/orders/${id}`);
  return {
    ...shop,
    read,
    /** Lets the stream and the job for waiting orders run. */
    async settle() {
      await shop.drain();
      shop.advance(1000);
      await shop.drain();
    },
    /** Places orders a moment apart, by id. */
    async queueUp(orders) {
      for (const [id, [quantity, fields]] of Object.entries(orders)) {
        shop.advance(1);
        expect((await shop.order(id, { MUG: quantity }, fields)).status).toBe(201);
      }
    },
    routed: (...ids) =>
      Promise.all(ids.map(async (id) => (await read(id)).lines.map(({ open, unrouted }) => open - unrouted)[0])),
    atRisk: () => shop.list("/v1/reports/orders-at-risk"),
  };
}

const ROUTED = { routing: {} };
const DATED = { shipBy: day(10) };

describe("when supply slips or shrinks", () => {
  it("C4: moves only the dated order, which gets an event and is reported", async () => {
    const shop = await openShop({ environment: ALLOW_LOOPBACK });
    const receiver = await startReceiver();
    await shop.ok("PUT", "/v1/webhooks/w", { url: receiver.url, events: ["order.rescheduled"] });
    await shop.count({ MUG: 5 });
    await shop.inbound("PO", { MUG: 10 });
    await shop.queueUp({ A: [12, DATED], B: [3] });

    await shop.amendInbound("PO", { expectedAt: day(20) });
    await shop.settle();
    expect(await shop.atRisk()).toMatchObject([
      { id: "A", shipBy: day(10), lines: [{ sku: "MUG", expectedAt: day(20) }] },
    ]);
    expect(receiver.requests.map(({ body }) => JSON.parse(body))).toMatchObject([
      { type: "order.rescheduled", data: { id: "A", atRisk: true } },
    ]);

    await shop.amendInbound("PO", { expectedAt: day(10), lines: linesOf({ MUG: 6 }) });
    await shop.settle();
    expect(await shop.atRisk()).toMatchObject([{ id: "A", lines: [{ unsupplied: 4 }] }]);
    expect(await shop.read("B")).toMatchObject({ revision: 0 });
    expect(await shop.list("/v1/reports/unfillable-orders")).toEqual([]);
    expect((await shop.ship("B")).status).toBe(201);

    await shop.inbound("PO-2", { MUG: 4 }, { expectedAt: day(8) });
    await shop.settle();
    expect(await shop.atRisk()).toEqual([]);
  });

  it("takes from the newest dated orders first, whatever their dates", async () => {
    const shop = await openShop();
    await shop.inbound("PO", { MUG: 9 }, { expectedAt: day(5) });
    await shop.queueUp({ old: [3, { shipBy: day(30) }], middle: [3, { shipBy: day(20) }], new: [3, DATED] });

    await shop.amendInbound("PO", { lines: linesOf({ MUG: 5 }) });
    await shop.settle();

    expect((await shop.atRisk()).map(({ id, lines }) => [id, lines[0].unsupplied])).toEqual([
      ["new", 3],
      ["middle", 1],
    ]);
  });

  it("reports an order whose delivery has fallen overdue, with no command at all", async () => {
    const shop = await openShop();
    await shop.inbound("PO", { MUG: 5 }, { expectedAt: day(5) });
    await shop.queueUp({ A: [5, DATED] });
    await shop.settle();

    shop.advance(6 * DAY);
    await shop.sweep();
    await shop.settle();

    expect(await shop.atRisk()).toMatchObject([{ id: "A", lines: [{ unsupplied: 5 }] }]);
  });
});

describe("goods that arrive", () => {
  it("go to dated orders and then to backorders, oldest first, and are routed if the order asked", async () => {
    const shop = await openShop();
    await shop.configure({ backorders: "yes" });
    await shop.inbound("PO", { MUG: 20 });
    await shop.queueUp({
      first: [5, ROUTED],
      second: [5, ROUTED],
      dated: [2, { ...DATED, ...ROUTED }],
      third: [5, ROUTED],
    });

    await shop.receive("PO", { MUG: 10 });
    expect(await shop.salable("MUG")).toBeLessThanOrEqual(0);
    await shop.settle();

    expect(await shop.routed("dated", "first", "second", "third")).toEqual([2, 5, 3, 0]);
    await shop.expectBalanced("MUG");
  });

  it("are kept for an earlier order that did not ask to be routed, except from a person", async () => {
    const shop = await openShop();
    await shop.count({ MUG: 0 });
    await shop.configure({ backorders: "yes" });
    await shop.queueUp({ first: [5], second: [5, { routing: { later: true } }] });
    await shop.settle();

    await shop.count({ MUG: 8 });
    await shop.settle();
    await shop.onOrder("routings")("second");

    expect(await shop.routed("first", "second")).toEqual([0, 3]);
    expect(await shop.read("first")).toMatchObject({ revision: 0 });
    expect((await shop.ship("second")).body.status).toBe("shipped");
  });

  it("may be shipped to a later order only while the earlier promise can still be kept", async () => {
    const shop = await openShop();
    for (const id of ["PO-1", "PO-2"]) await shop.inbound(id, { MUG: 5 });
    await shop.queueUp({ first: [5, DATED], second: [5, DATED] });
    await shop.receive("PO-1", { MUG: 5 });
    await shop.receive("PO-2", { MUG: 1 });
    await shop.amendInbound("PO-2", { lines: linesOf({ MUG: 3 }) });
    await shop.settle();
    const ship = (quantity, location?) => shop.ship("second", { lines: [{ sku: "MUG", quantity, location }] });

    expectProblem(await ship(4), 409, "insufficient_stock");
    expectProblem(await ship(4, "default"), 409, "insufficient_stock");
    expect((await ship(3)).status).toBe(201);
    await shop.expectBalanced("MUG");
  });

  it("are routed to a dated order although a later delivery would do, which the shelf's own goods are not", async () => {
    const shop = await openShop();
    await shop.count({ MUG: 5 });
    await shop.inbound("soon", { MUG: 3 }, { expectedAt: day(5) });
    await shop.inbound("later", { MUG: 10 }, { expectedAt: day(9) });
    await shop.queueUp({ A: [4, { ...DATED, ...ROUTED }] });
    await shop.settle();
    expect([...(await shop.routed("A")), await shop.salable("MUG")]).toEqual([0, 5]);

    await shop.receive("soon", { MUG: 3 });
    await shop.settle();

    expect([...(await shop.routed("A")), await shop.salable("MUG")]).toEqual([3, 5]);
    expect((await shop.read("A")).lines).toMatchObject([{ dated: 1, expectedAt: day(9) }]);
  });

  it("are not waited for when none are due in time", async () => {
    const shop = await openShop();
    await shop.count({ MUG: 5 });

    await shop.queueUp({ A: [4, { ...DATED, ...ROUTED }] });

    expect(await shop.routed("A")).toEqual([4]);
    await shop.expectBalanced("MUG");
  });

  it("are routed together, where one receipt has several SKUs of an order", async () => {
    const shop = await openShop();
    await shop.inbound("PO", { MUG: 5, TEA: 5 });
    await shop.preorder("A", { MUG: 2, TEA: 3 }, 10, { routing: { algorithm: "fewest_shipments" } });

    await shop.receive("PO", { MUG: 5, TEA: 5 });
    await shop.settle();

    expect(await shop.read("A")).toMatchObject({
      revision: 1,
      routing: { algorithm: "fewest_shipments" },
      fulfillments: [{ lines: linesOf({ MUG: 2, TEA: 3 }) }],
    });
  });
});

describe("while the list of open orders lacks an order whose goods have come", () => {
  /** The job's pauses double from 2 seconds, so each step lets it try once more. */
  async function afterTries(tries) {
    const shop = await openShop();
    await shop.count({ MUG: 0 });
    await shop.configure({ backorders: "yes" });
    await shop.queueUp({ A: [2, ROUTED] });
    await shop.settle();
    const TableName = shop.name;
    const query = { TableName, KeyConditionExpression: "pk = :pk", ExpressionAttributeValues: { ":pk": "OPEN#mug" } };
    const [Item] = (await shop.documents.send(new QueryCommand(query))).Items;
    await shop.documents.send(new DeleteCommand({ TableName, Key: { pk: Item.pk, sk: Item.sk } }));
    await shop.count({ MUG: 2 });
    await shop.settle();
    for (let made = 1; made < tries; made++) {
      shop.advance(2 ** made * 1000);
      await shop.sweep();
    }
    expect(await shop.routed("A")).toEqual([0]);
    await shop.documents.send(new PutCommand({ TableName, Item }));
    shop.advance(3_600_000);
    await shop.sweep();
    return shop.routed("A");
  }

  it("the job keeps trying for a quarter of an hour, and routes it once it is listed", async () => {
    expect(await afterTries(10)).toEqual([2]);
  });

  it("the job stops after its last try", async () => {
    expect(await afterTries(11)).toEqual([0]);
  });
});
