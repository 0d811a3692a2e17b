// The commands of the model test. Each sends one request, checks the answer against the model, and updates the model.
import * as fc from "fast-check";
import { expect } from "vitest";
import { manySkus } from "../support/shop.ts";

export const SKUS = ["mug", "pot"];
export const LOCATIONS = ["w", "x", "y", "z"];
export const STOCKS = [2, 3, 4];
/** Enough lines to need several transactions. They sort first, so a refusal comes with much to undo. */
export const FILLERS = manySkus(100, "filler");

const ONE = 10_000;
export const units = (quantity) => quantity / ONE;
const scaled = (number) => Math.round(number * ONE);
const wire = (lines) => lines.map((line) => ({ ...line, quantity: units(line.quantity) }));

const sku = fc.constantFrom(...SKUS);
const location = fc.constantFrom(...LOCATIONS);
const stock = fc.constantFrom(...STOCKS);
// Tenths are what binary floating point gets wrong.
const quantity = (most) =>
  fc.oneof(
    fc.integer({ min: 1, max: most }).map(scaled),
    fc.integer({ min: 1, max: most * 10 }).map((tenths) => tenths * 1000),
  );
const lines = fc.array(fc.record({ sku, quantity: quantity(4) }), { minLength: 1, maxLength: 3 });
const rarely = fc.integer({ min: 0, max: 24 }).map((roll) => roll === 12);
const onOrder = { pick: fc.nat(), lines: fc.option(lines, { nil: undefined, freq: 2 }) };

export const links = fc.shuffledSubarray(LOCATIONS, { minLength: 1, maxLength: 3 });
export const countRow = fc.record({ sku, location, quantity: quantity(8), inStock: fc.nat(7).map((roll) => roll > 0) });

function sums(lines) {
  const bySku = new Map();
  for (const { sku, quantity } of lines) bySku.set(sku, (bySku.get(sku) ?? 0) + quantity);
  return bySku;
}

/** An order of the model's, with the request's lines for it, and what each asks of it. */
function target({ model }, { pick, lines }, left) {
  const [id, order] = [...model.orders][pick % model.orders.size] ?? [];
  const own = order && lines?.filter(({ sku }) => order.lines.has(sku));
  if (!order || own?.length === 0) return undefined;
  const asked = own
    ? sums(own)
    : new Map([...order.lines].map(([sku, line]) => [sku, left(line)]).filter(([, most]) => most > 0));
  const isWithin = [...asked].every(([sku, quantity]) => quantity <= left(order.lines.get(sku)));
  return { id, order, asked, isWithin, lines: own && wire(own) };
}

const KINDS = {
  count: {
    weight: 2,
    arbitrary: countRow,
    async run({ model, send }, row) {
      await send("/v1/counts", { counts: wire([row]) }, 201);
      Object.assign(model.level(row.sku, row.location), { onHand: row.quantity, inStock: row.inStock });
    },
  },
  adjust: {
    weight: 2,
    arbitrary: fc.record({
      sku,
      location,
      to: location,
      type: fc.constantFrom("increase", "decrease", "sell", "move"),
      quantity: quantity(4),
    }),
    async run({ model, send }, { to, ...adjustment }) {
      const { sku, location, type, quantity } = adjustment;
      if (type === "move" && to === location) return;
      const [levelsBefore, shortBefore] = [structuredClone(model.levels), model.shortfall(sku)];
      model.level(sku, location).onHand += type === "increase" ? quantity : -quantity;
      if (type === "move") model.level(sku, to).onHand += quantity;
      const strandsOrders = type !== "decrease" && model.shortfall(sku) > shortBefore;
      const isPossible = model.onHand(sku, location) >= 0 && !strandsOrders;
      await send(
        "/v1/adjustments",
        { ...wire([adjustment])[0], ...(type === "move" && { to }) },
        isPossible ? 201 : 409,
      );
      if (!isPossible) model.levels = levelsBefore;
    },
  },
  order: {
    weight: 8,
    arbitrary: fc.record({ stock, lines, isLarge: rarely }),
    async run({ model, send, stockFillers }, { stock, lines, isLarge }) {
      if (isLarge) await stockFillers();
      const all = [...lines, ...(isLarge ? FILLERS.map((sku) => ({ sku, quantity: ONE })) : [])];
      const wanted = [...sums(all)];
      const fits = wanted.every(([sku, quantity]) => model.fits(sku, stock, quantity));
      const { id } = await send("/v1/orders", { stock, lines: wire(all) }, fits ? 201 : 409);
      const state = wanted.map(([sku, open]) => [sku, { open, shipped: 0, returned: 0 }]);
      if (fits) model.orders.set(id, { stock, lines: new Map(state), fulfillments: 0 });
    },
  },
  cancel: {
    weight: 2,
    arbitrary: fc.record(onOrder),
    async run(world, input) {
      const { id, order, asked, isWithin, lines } = target(world, input, ({ open }) => open) ?? {};
      if (!order) return;
      await world.send(`/v1/orders/${id}/cancellations`, { lines }, isWithin ? 201 : 409);
      if (isWithin) for (const [sku, quantity] of asked) order.lines.get(sku).open -= quantity;
    },
  },
  ship: {
    weight: 4,
    arbitrary: fc.record(onOrder),
    async run(world, input) {
      const { model, send } = world;
      const { id, order, asked, isWithin, lines } = target(world, input, ({ open }) => open) ?? {};
      if (!order) return;
      const isThere = [...asked].every(
        ([sku, quantity]) => quantity <= model.supply(sku, model.stocks.get(order.stock)),
      );
      const canShip = isWithin && isThere && asked.size > 0;
      const shortBefore = SKUS.map((sku) => model.shortfall(sku));
      const answer = await send(`/v1/orders/${id}/shipments`, { lines }, canShip ? 201 : 409);
      if (!canShip) return;

      const parcels = answer.fulfillments.slice(order.fulfillments);
      order.fulfillments = answer.fulfillments.length;
      const taken = parcels.flatMap(({ location, lines }) =>
        lines.map(({ sku, quantity }) => ({ sku, location, quantity: scaled(quantity) })),
      );
      expect(sums(taken)).toEqual(asked);
      for (const { sku, location, quantity } of taken) {
        expect(model.stocks.get(order.stock)).toContain(location);
        expect(quantity).toBeLessThanOrEqual(model.supply(sku, [location]));
        model.level(sku, location).onHand -= quantity;
        order.lines.get(sku).open -= quantity;
        order.lines.get(sku).shipped += quantity;
      }
      expect(
        SKUS.map((sku) => model.shortfall(sku)),
        "a shipment takes nothing that others need",
      ).toEqual(shortBefore);
    },
  },
  giveBack: {
    weight: 2,
    arbitrary: fc.record({ pick: fc.nat(), lines, location, restock: fc.boolean() }),
    async run(world, { location, restock, ...input }) {
      const { id, order, asked, isWithin, lines } = target(world, input, (line) => line.shipped - line.returned) ?? {};
      if (!order) return;
      await world.send(`/v1/orders/${id}/returns`, { lines, restock, location }, isWithin ? 201 : 409);
      for (const [sku, quantity] of isWithin ? asked : []) {
        order.lines.get(sku).returned += quantity;
        if (restock) world.model.level(sku, location).onHand += quantity;
      }
    },
  },
  relink: {
    weight: 1,
    arbitrary: fc.record({ stock, locations: links }),
    async run({ model, shop }, { stock, locations }) {
      await shop.ok("PUT", `/v1/stocks/${stock}`, { name: "Stock", locations });
      model.stocks.set(stock, locations);
    },
  },
  toggle: {
    weight: 1,
    arbitrary: fc.record({ location }),
    async run({ model, shop }, { location }) {
      const enabled = model.disabled.delete(location);
      if (!enabled) model.disabled.add(location);
      await shop.ok("PUT", `/v1/locations/${location}`, { name: location, enabled });
    },
  },
  repeat: {
    weight: 2,
    arbitrary: fc.record({ pick: fc.nat() }),
    async run({ shop, accepted }, { pick }) {
      const { url, body, result } = accepted[pick % accepted.length];
      const { status, body: again } = await shop.call("POST", url, body);
      expect([status, again]).toEqual([200, result]);
    },
  },
};

export const command = fc.oneof(
  ...Object.entries(KINDS).map(([kind, { weight, arbitrary }]) => ({
    weight,
    arbitrary: arbitrary.map((input) => ({ kind, input })),
  })),
);

export function run(world, { kind, input }) {
  return KINDS[kind].run(world, input);
}
