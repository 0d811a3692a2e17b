// Each command sends one request, checks the answer against the model, and updates the model.
import * as fc from "fast-check";
import { total } from "./brute-force.ts";
import { CHANNELS, hours, links, location, quantity, STOCKS, sku, units, wire } from "./inputs.ts";

const HOUR = 3600_000;
const iso = (at) => new Date(at).toISOString();

function exposure(model, sku) {
  return { short: model.shortfall(model.market(sku)), allocated: total(model.divide(sku).free.values()) };
}

export const supplyCommands = {
  count: {
    weight: 2,
    arbitrary: fc.record({ sku, location, quantity: quantity(8), inStock: fc.nat(7).map((roll) => roll > 0) }),
    async run({ model, send }, row) {
      await send("/v1/counts", { counts: wire([row]) }, 201);
      const change = row.quantity - model.onHand(row.sku, row.location);
      model.take(row.sku, row.location, Math.max(0, -change));
      model.put(row.sku, row.location, [{ quantity: Math.max(0, change) }]);
      model.level(row.sku, row.location).inStock = row.inStock;
    },
  },
  adjust: {
    weight: 3,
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
      const [levelsBefore, before] = [structuredClone(model.levels), exposure(model, sku)];
      const isThere = type === "increase" || quantity <= model.onHand(sku, location);
      const parts = type === "increase" ? [{ quantity }] : model.take(sku, location, quantity);
      if (type === "increase" || type === "move") model.put(sku, type === "move" ? to : location, parts);
      const after = exposure(model, sku);
      const strands =
        ["sell", "move"].includes(type) && (after.short > before.short || after.allocated < before.allocated);
      await send(
        "/v1/adjustments",
        { ...wire([adjustment])[0], ...(type === "move" && { to }) },
        isThere && !strands ? 201 : 409,
      );
      if (!isThere || strands) model.levels = levelsBefore;
    },
  },
  receiveLot: {
    weight: 3,
    arbitrary: fc.record({ sku, location, quantity: quantity(5), hours }),
    async run({ model, send }, { hours, ...lot }) {
      const expiresAt = Date.now() + hours * HOUR;
      await send("/v1/lots", { ...wire([lot])[0], expiresAt: iso(expiresAt) }, 201);
      model.put(lot.sku, lot.location, [{ quantity: lot.quantity, expiresAt }]);
    },
  },
  keepSafe: {
    weight: 1,
    arbitrary: fc.record({ sku, location, quantity: quantity(2) }),
    async run({ model, shop }, { quantity, ...scope }) {
      await shop.configure({ safetyStock: units(quantity) }, scope);
      model.level(scope.sku, scope.location).safetyStock = quantity;
    },
  },
  allocate: {
    weight: 3,
    arbitrary: fc.record({
      sku,
      seller: fc.constantFrom(...CHANNELS),
      pick: fc.nat(),
      quantity: quantity(5),
      hours,
      active: fc.nat(5).map((roll) => roll > 0),
    }),
    async run({ model, shop }, { sku, seller: { channel, stock }, pick, quantity, hours, active }) {
      const location = model.stocks.get(stock)[pick % model.stocks.get(stock).length];
      const until = Date.now() + 2 * hours * HOUR;
      const group = { sku, active, until: iso(until), allocations: wire([{ location, quantity }]) };
      await shop.ok("PUT", `/v1/channels/${channel}/groups/${sku}-${location}`, group);
      const known = model.allocations.find(
        (one) => one.sku === sku && one.channel === channel && one.location === location,
      );
      if (known) Object.assign(known, { quantity, active, until });
      else model.allocations.push({ sku, channel, location, quantity, active, until });
    },
  },
  deallocate: {
    weight: 1,
    arbitrary: fc.record({ pick: fc.nat() }),
    async run({ model, shop }, { pick }) {
      for (const { channel, sku, location } of model.allocations.splice(pick % model.allocations.length, 1)) {
        await shop.ok("DELETE", `/v1/channels/${channel}/groups/${sku}-${location}`);
      }
    },
  },
  wait: { weight: 2, arbitrary: fc.constant({}), run: ({ shop }) => shop.advance(HOUR) },
  relink: {
    weight: 1,
    arbitrary: fc.record({ stock: fc.constantFrom(...STOCKS), locations: links }),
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
};
