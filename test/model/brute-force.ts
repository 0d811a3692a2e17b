// A second opinion on what can be sold, by enumeration instead of flows. Quantities are whole 1/10,000 units.

const total = (values) => values.reduce((sum, value) => sum + value, 0);

function subsets(items) {
  return Array.from({ length: 2 ** items.length }, (_, mask) => items.filter((_item, at) => mask & (1 << at)));
}

export class BruteForce {
  /** Locations by stock. */
  stocks = new Map();
  disabled = new Set();
  /** `{onHand, inStock}` by SKU, then location. */
  levels = new Map();
  /** `{stock, lines: Map<sku, {open, shipped, returned}>}` by id. */
  orders = new Map();

  level(sku, location) {
    if (!this.levels.has(sku)) this.levels.set(sku, new Map());
    const levels = this.levels.get(sku);
    if (!levels.has(location)) levels.set(location, { onHand: 0, inStock: true });
    return levels.get(location);
  }

  onHand(sku, location) {
    return this.levels.get(sku)?.get(location)?.onHand ?? 0;
  }

  sellingLevels(sku, locations) {
    return [...new Set(locations)]
      .filter((location) => !this.disabled.has(location))
      .flatMap((location) => this.levels.get(sku)?.get(location) ?? [])
      .filter(({ inStock }) => inStock);
  }

  supply(sku, locations) {
    return total(this.sellingLevels(sku, locations).map(({ onHand }) => onHand));
  }

  reserved(sku, stock) {
    return total(
      [...this.orders.values()].map((order) => (order.stock === stock ? (order.lines.get(sku)?.open ?? 0) : 0)),
    );
  }

  /** How many reserved units of `stocks` cannot be served: the worst shortfall of any group of them (Hall). */
  shortfall(sku, { stocks = [...this.stocks.keys()], without = [], extra = new Map() } = {}) {
    const shortfalls = subsets(stocks).map((group) => {
      const locations = group.flatMap((stock) => this.stocks.get(stock)).filter((code) => !without.includes(code));
      const wanted = total(group.map((stock) => this.reserved(sku, stock) + (extra.get(stock) ?? 0)));
      return wanted - this.supply(sku, locations);
    });
    return Math.max(...shortfalls);
  }

  salable(sku, stock) {
    const own = this.stocks.get(stock);
    if (this.sellingLevels(sku, own).length === 0) return 0;
    const stocks = [...this.stocks.keys()].filter((other) => other !== stock);
    const claimed = this.shortfall(sku, { stocks, without: own }) - this.shortfall(sku, { stocks });
    return this.supply(sku, own) - this.reserved(sku, stock) - claimed;
  }

  /** Whether `quantity` more can be filled without any accepted order getting less. */
  fits(sku, stock, quantity) {
    return this.shortfall(sku, { extra: new Map([[stock, quantity]]) }) === this.shortfall(sku);
  }
}
