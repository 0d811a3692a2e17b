// A second opinion on what can be sold, by enumeration instead of flows. Quantities are whole 1/10,000 units.

export const total = (values) => [...values].reduce((sum, value) => sum + value, 0);

function subsets(items) {
  return Array.from({ length: 2 ** items.length }, (_, mask) => items.filter((_item, at) => mask & (1 << at)));
}

const changed = (map, key, change) => new Map(map).set(key, (map.get(key) ?? 0) + change);

export class BruteForce {
  /** Locations by stock. */
  stocks = new Map();
  /** `{stock, strategy}` by code. */
  channels = new Map();
  disabled = new Set();
  /** `{plain, lots: [{quantity, expiresAt}], inStock, safetyStock, held}` by SKU, then location. */
  levels = new Map();
  /** `{stock, lines: Map<sku, {ordered, open, shipped, returned, draws, shippedFrom}>}` by id. */
  orders = new Map();
  /** `{sku, channel, location, quantity, active, until}`, oldest first. */
  allocations = [];

  level(sku, location) {
    if (!this.levels.has(sku)) this.levels.set(sku, new Map());
    const levels = this.levels.get(sku);
    if (!levels.has(location)) levels.set(location, { plain: 0, lots: [], inStock: true, safetyStock: 0, held: false });
    return levels.get(location);
  }

  onHand(sku, location) {
    const { plain, lots } = this.level(sku, location);
    return plain + total(lots.map(({ quantity }) => quantity));
  }

  /** Takes units out, and gives the parts of lots that went. A shipment takes plain units last, all else first. */
  take(sku, location, wanted, { isShipment = false } = {}) {
    const level = this.level(sku, location);
    const byExpiry = level.lots.toSorted((a, b) => a.expiresAt - b.expiresAt);
    const [fresh, expired] = [true, false].map((isFresh) =>
      byExpiry.filter(({ expiresAt }) => expiresAt > Date.now() === isFresh),
    );
    const plain = { quantity: level.plain };
    let left = wanted;
    const parts = (isShipment ? [...fresh, plain] : [plain, ...fresh, ...expired]).map((lot) => {
      const quantity = Math.min(left, lot.quantity);
      [lot.quantity, left] = [lot.quantity - quantity, left - quantity];
      return { ...lot, quantity };
    });
    level.plain = plain.quantity;
    return parts;
  }

  put(sku, location, parts) {
    const level = Object.assign(this.level(sku, location), { held: true });
    for (const part of parts) {
      if (part.expiresAt) level.lots.push(part);
      else level.plain += part.quantity;
    }
  }

  isSelling(sku, location) {
    const { held, inStock } = this.level(sku, location);
    return held && inStock && !this.disabled.has(location);
  }

  supplyAt(sku, location) {
    const { plain, lots, safetyStock } = this.level(sku, location);
    const fresh = total(lots.map(({ quantity, expiresAt }) => (expiresAt > Date.now() ? quantity : 0)));
    return this.isSelling(sku, location) ? Math.max(0, plain + fresh - safetyStock) : 0;
  }

  linesOf(sku) {
    return [...this.orders.values()].flatMap(({ stock, lines }) =>
      lines.has(sku) ? [{ stock, ...lines.get(sku) }] : [],
    );
  }

  /** Supply by location and reservations by stock, as if there were no allocations. */
  market(sku) {
    const locations = [...new Set([...this.stocks.values()].flat())];
    const reservedOn = (stock) => total(this.linesOf(sku).map((line) => (line.stock === stock ? line.open : 0)));
    return {
      supply: new Map(locations.map((location) => [location, this.supplyAt(sku, location)])),
      reserved: new Map([...this.stocks.keys()].map((stock) => [stock, reservedOn(stock)])),
    };
  }

  /** How many reserved units of `stocks` cannot be served: the worst shortfall of any group of them (Hall). */
  shortfall({ supply, reserved }, { stocks = [...this.stocks.keys()], without = [] } = {}) {
    const shortfalls = subsets(stocks).map((group) => {
      const locations = new Set(
        group.flatMap((stock) => this.stocks.get(stock)).filter((code) => !without.includes(code)),
      );
      return total(group.map((stock) => reserved.get(stock))) - total([...locations].map((code) => supply.get(code)));
    });
    return Math.max(...shortfalls);
  }

  /** What a line has used of each allocation, and how much of that still waits to ship. */
  drawsOf({ draws, drawnLast, ordered, open, shipped, shippedFrom }) {
    let [kept, waiting] = [drawnLast ? open + shipped - ordered + total(draws.values()) : open + shipped, open];
    const gone = new Map(shippedFrom);
    return [...draws].map(([allocation, quantity]) => {
      const used = Math.max(0, Math.min(quantity, kept));
      const left = Math.min(used, gone.get(allocation.location) ?? 0);
      gone.set(allocation.location, (gone.get(allocation.location) ?? 0) - left);
      const pinned = Math.min(used - left, waiting);
      [kept, waiting] = [kept - used, waiting - pinned];
      return { allocation, used, pinned };
    });
  }

  /** General stock, and what each allocation keeps: as much as it can without leaving an order shorter. */
  divide(sku) {
    let general = this.market(sku);
    const draws = this.linesOf(sku).flatMap((line) => this.drawsOf(line));
    const drawn = (allocation, figure) =>
      total(draws.map((draw) => (draw.allocation === allocation ? draw[figure] : 0)));
    const setAside = (location, wanted, stock?) => {
      const after = (quantity) => ({
        supply: changed(general.supply, location, -quantity),
        reserved: stock ? changed(general.reserved, stock, -quantity) : general.reserved,
      });
      const most = Math.max(
        0,
        Math.min(wanted, general.supply.get(location) ?? 0, stock ? general.reserved.get(stock) : Infinity),
      );
      const quantity = most - Math.max(0, this.shortfall(after(most)) - this.shortfall(general));
      general = after(quantity);
      return quantity;
    };
    const inForce = this.allocations.filter((one) => one.sku === sku && one.active && Date.now() < one.until);
    const pinned = inForce.map((one) => {
      const { stock } = this.channels.get(one.channel);
      return [
        one,
        this.stocks.get(stock).includes(one.location) ? setAside(one.location, drawn(one, "pinned"), stock) : 0,
      ];
    });
    const free = inForce.map((one) => [one, setAside(one.location, one.quantity - drawn(one, "used"))]);
    return { general, pinned: new Map(pinned), free: new Map(free) };
  }

  /** `general` may be below zero. `own` is what the channel can draw, by allocation. */
  offer(sku, { stock, channel }) {
    const { general, free } = this.divide(sku);
    const locations = this.stocks.get(stock);
    const own = [...free].filter(([one]) => one.channel === channel && locations.includes(one.location));
    const isClosed =
      this.channels.get(channel)?.strategy === "RESTRICT" || !locations.some((code) => this.isSelling(sku, code));
    const stocks = [...this.stocks.keys()].filter((other) => other !== stock);
    const claimed = this.shortfall(general, { stocks, without: locations }) - this.shortfall(general, { stocks });
    const supply = total(locations.map((code) => general.supply.get(code)));
    return { own: new Map(own), general: isClosed ? 0 : supply - general.reserved.get(stock) - claimed };
  }

  salable(sku, seller) {
    const { own, general } = this.offer(sku, seller);
    return total(own.values()) > 0 ? total(own.values()) + Math.max(0, general) : general;
  }
}
