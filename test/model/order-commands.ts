// Each command sends one request, checks the answer against the model, and updates the model.
import * as fc from "fast-check";
import { expect } from "vitest";
import { total } from "./brute-force.ts";
import { FILLERS, lines, location, ONE, quantity, SELLERS, SKUS, scaled, sku, sums, wire } from "./inputs.ts";

const onOrder = { pick: fc.nat(), lines: fc.option(lines, { nil: undefined, freq: 2 }) };

/** An order of the model's, with the request's lines for it, and what each asks of it. */
function target({ model }, { pick, lines }, left) {
  // Mostly one that has something left for the command.
  const apt = [...model.orders].filter(
    ([, order]) => pick % 5 === 0 || [...order.lines.values()].some((line) => left(line) > 0),
  );
  const [id, order] = apt[pick % apt.length] ?? [];
  const own = order && lines?.filter(({ sku }) => order.lines.has(sku));
  if (!order || own?.length === 0) return {};
  const asked = own
    ? sums(own)
    : new Map([...order.lines].map(([sku, line]) => [sku, left(line)]).filter(([, most]) => most > 0));
  const isWithin = [...asked].every(([sku, quantity]) => quantity <= left(order.lines.get(sku)));
  return { id, order, asked, isWithin, lines: own && wire(own) };
}

const shortfalls = (model) => SKUS.map((sku) => model.shortfall(model.market(sku)));

/** What the allocations of all other channels have left, in all. */
const leftToOthers = (model, channel) =>
  SKUS.map((sku) => total([...model.divide(sku).free].map(([one, free]) => (one.channel === channel ? 0 : free))));

function newLine(model, sku, ordered, seller) {
  const { own, general } = model.offer(sku, seller);
  const drawnLast = seller.strategy === "IRON_RESERVE";
  let wanted = drawnLast ? Math.max(0, ordered - Math.max(0, general)) : ordered;
  const draws = [...own].map(([allocation, free]) => {
    const quantity = Math.min(wanted, free);
    wanted -= quantity;
    return [allocation, quantity];
  });
  return {
    ordered,
    open: ordered,
    shipped: 0,
    returned: 0,
    draws: new Map(draws),
    drawnLast,
    shippedFrom: new Map(),
    parcels: [],
  };
}

/** General stock at the order's locations, and the allocated units that are kept for it. */
function withinReach(model, order, sku) {
  const { general, pinned } = model.divide(sku);
  const locations = model.stocks.get(order.stock);
  const own = model
    .drawsOf(order.lines.get(sku))
    .map((draw) => Math.min(draw.pinned, pinned.get(draw.allocation) ?? 0));
  return total(locations.map((code) => general.supply.get(code))) + total(own);
}

/** One order in three is for an allocation that has units left, which chance alone seldom meets. */
function aimed(model, aim) {
  const open = SKUS.flatMap((sku) => [...model.divide(sku).free].filter(([, free]) => free > 0));
  const [allocation] = (aim % 3 === 0 && open[(aim / 3) % open.length]) || [];
  const seller = allocation && SELLERS.find(({ channel }) => channel === allocation.channel);
  const most = seller && model.salable(allocation.sku, seller);
  return most > 0
    ? { seller, lines: [{ sku: allocation.sku, quantity: aim % 2 ? most : Math.min(most, ONE) }] }
    : undefined;
}

export const orderCommands = {
  order: {
    weight: 12,
    arbitrary: fc.record({
      seller: fc.constantFrom(...SELLERS),
      lines,
      wantsLarge: fc.nat(30).map((roll) => roll === 15),
      aim: fc.nat(),
    }),
    async run({ model, send, stockFillers, seen }, { wantsLarge, aim, ...asked }) {
      const isLarge = wantsLarge || !seen.has("large order");
      const { seller, lines } = aimed(model, aim) ?? asked;
      if (isLarge) await stockFillers();
      const all = [...lines, ...(isLarge ? FILLERS.map((sku) => ({ sku, quantity: ONE })) : [])];
      const wanted = [...sums(all)];
      const fits = wanted.every(([sku, quantity]) => quantity <= model.salable(sku, seller));
      const from = seller.channel ? { channel: seller.channel } : { stock: seller.stock };
      const { id } = await send("/v1/orders", { ...from, lines: wire(all) }, fits ? 201 : 409);
      if (!fits) return;

      const before = [shortfalls(model), leftToOthers(model, seller.channel)];
      const state = new Map(wanted.map(([sku, quantity]) => [sku, newLine(model, sku, quantity, seller)]));
      model.orders.set(id, { stock: seller.stock, seller, lines: state, fulfillments: 0 });
      expect(
        [shortfalls(model), leftToOthers(model, seller.channel)],
        "an order takes nothing that is another's",
      ).toEqual(before);
      if ([...state.values()].some(({ draws }) => total(draws.values()) > 0)) seen.add(seller.strategy);
    },
  },
  cancel: {
    weight: 3,
    arbitrary: fc.record(onOrder),
    async run(world, input) {
      const { id, order, asked, isWithin, lines } = target(world, input, ({ open }) => open);
      if (!order) return;
      await world.send(`/v1/orders/${id}/cancellations`, { lines }, isWithin ? 201 : 409);
      if (isWithin) for (const [sku, quantity] of asked) order.lines.get(sku).open -= quantity;
    },
  },
  amend: {
    weight: 3,
    arbitrary: fc.record({ pick: fc.nat(), sku, by: quantity(6), lowers: fc.boolean() }),
    async run({ model, send }, { pick, sku, by, lowers }) {
      const open = [...model.orders].filter(([, { lines }]) => [...lines.values()].some((line) => line.open > 0));
      const [id, order] = open[pick % open.length] ?? [];
      if (!order) return;
      const more = newLine(model, sku, by, order.seller);
      const line = order.lines.get(sku) ?? newLine(model, sku, 0, order.seller);
      const change = lowers ? -Math.min(by, line.open) : by;
      const fits = lowers || by <= model.salable(sku, order.seller);
      const lines = wire([{ sku, quantity: line.open + line.shipped - line.returned + change }]);
      await send(`/v1/orders/${id}/amendments`, { lines }, fits ? 201 : 409);
      if (!fits || change === 0) return;
      if (change > 0) {
        const kept = model.drawsOf(line).map(({ allocation, used }) => [allocation, used]);
        line.draws = new Map(kept.filter(([, used]) => used > 0));
        for (const [one, drawn] of more.draws) if (drawn > 0) line.draws.set(one, (line.draws.get(one) ?? 0) + drawn);
        line.ordered = line.open + line.shipped + by;
      }
      line.open += change;
      order.lines.set(sku, line);
    },
  },
  ship: {
    weight: 6,
    arbitrary: fc.record(onOrder),
    async run(world, input) {
      const { model, send } = world;
      const { id, order, asked, isWithin, lines } = target(world, input, ({ open }) => open);
      if (!order) return;
      const canShip =
        isWithin && asked.size > 0 && [...asked].every(([sku, quantity]) => quantity <= withinReach(model, order, sku));
      const shortBefore = shortfalls(model);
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
        expect(quantity).toBeLessThanOrEqual(model.supplyAt(sku, location));
        const line = order.lines.get(sku);
        line.parcels.unshift(model.take(sku, location, quantity, { isShipment: true }));
        Object.assign(line, { open: line.open - quantity, shipped: line.shipped + quantity });
        line.shippedFrom.set(location, (line.shippedFrom.get(location) ?? 0) + quantity);
      }
      expect(shortfalls(model), "a shipment takes nothing that other orders need").toEqual(shortBefore);
    },
  },
  giveBack: {
    weight: 3,
    arbitrary: fc.record({
      pick: fc.nat(),
      lines: fc.tuple(fc.record({ sku, quantity: quantity(1) })),
      location,
      restock: fc.boolean(),
    }),
    async run(world, { location, restock, ...input }) {
      const { id, order, asked, isWithin, lines } = target(world, input, (line) => line.shipped - line.returned);
      if (!order) return;
      await world.send(`/v1/orders/${id}/returns`, { lines, restock, location }, isWithin ? 201 : 409);
      for (const [sku, quantity] of isWithin ? asked : []) {
        order.lines.get(sku).returned += quantity;
        let left = quantity;
        for (const part of order.lines.get(sku).parcels.flat()) {
          const back = Math.min(left, part.quantity);
          [part.quantity, left] = [part.quantity - back, left - back];
          if (restock) world.model.put(sku, location, [{ ...part, quantity: back }]);
        }
      }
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
