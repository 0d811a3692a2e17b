import { SECOND } from "#platform/values";
import { Caller } from "./caller.ts";
import { Erp } from "./erp.ts";
import { newGoods } from "./goods.ts";

/** The truth, as far as the world has made it or has been shown it. */
export class World {
  readonly sim;
  readonly shop;
  readonly weather;
  readonly caller: Caller;
  readonly erp?: Erp;
  /** By SKU. */
  readonly goods;
  /** The locations of each stock, by priority. */
  readonly stocks;
  /** The stocks that this round has deleted. Its orders may still have found them. */
  readonly deletedStocks: number[] = [];
  disabled: string[] = [];
  /** The traits of each shelf, by location. */
  readonly shelves = {};
  /** The last version that was seen of each order and inbound, and of each SKU's lots. Actions take ids from these. */
  readonly orders = new Map();
  readonly inbounds = new Map();
  readonly lots = {};
  /** Tiendanube's variants by SKU, and its orders' numbers by their native ids. */
  readonly variants = {};
  readonly orderNumbers = new Map();
  readonly cancelledInStore = new Set();
  /** The ids of the orders that were to reserve nothing. */
  readonly unreserved = new Set<string>();
  /** By id, the open orders that only `MIXED_LINES` may touch. */
  readonly mixedOrders = new Map();
  /** The recipes by SKU, and what they will be once this round is over. */
  kits = {};
  comingKits = {};
  /** Commands that were taken, with their results. */
  readonly receipts = [];
  readonly played: Record<string, number> = {};
  beganAt = 0;

  constructor(sim, { shop, weather }) {
    Object.assign(this, { sim, shop, weather });
    this.caller = new Caller(sim);
    this.erp = shop.erp && new Erp(shop.erp);
    this.stocks = structuredClone(shop.stocks);
    const locations = [...shop.locations, ...(this.erp ? [this.erp.location] : [])];
    this.goods = Object.fromEntries(shop.skus.map((sku) => [sku, newGoods(sku, locations)]));
  }

  /** The SKUs that staff can handle at the shop's own locations. */
  get shelfSkus(): string[] {
    return this.shop.skus.filter((sku) => !this.erp?.isAlone || !this.erp.skus.includes(sku));
  }

  /** The SKUs that the ERP knows nothing of. */
  get ownSkus(): string[] {
    return this.shop.skus.filter((sku) => !this.erp?.skus.includes(sku));
  }

  /** Whether a hold may have lapsed that the world has yet to hear of, which would make the reports differ from it. */
  get isHoldDue(): boolean {
    const soon = this.sim.now() + 10 * SECOND;
    return [...this.orders.values()].some(({ status, hold }) => status === "held" && Date.parse(hold.expiresAt) < soon);
  }

  /** Each `{stock, channel?, country?}` that can be asked what it sells. */
  get sellers() {
    const channels = Object.entries(this.shop.channels).flatMap(([channel, { stock, zones }]) => [
      { stock, channel },
      ...zones.map((zone) => ({ stock: zone.stock, channel, country: zone.countries[0] })),
    ]);
    const stocks = Object.keys(this.stocks).map((stock) => ({ stock: Number(stock) }));
    return [...stocks.filter(({ stock }) => !this.deletedStocks.includes(stock)), ...channels];
  }

  /**
   * All that bears on goods from outside. `isIsolated` says that no command can have seen a large operation half
   * done.
   */
  scene({ isIsolated = true } = {}) {
    const { stocks, disabled, shelves, erp, unreserved } = this;
    const hasAllNews = (sku) => erp?.hasToldAll(sku) ?? true;
    return {
      stocks,
      disabled,
      shelves,
      erp,
      unreserved,
      channels: this.shop.channels,
      now: this.sim.now(),
      isIsolated,
      hasAllNews,
    };
  }
}
