import { sum } from "./sums.ts";

/**
 * The system that keeps the figures of one location. It deducts an order when it books it, which is some time after
 * it was placed. How the shop learns of that is its `style`:
 *
 * - `acknowledges` each order;
 * - `settles` them by naming them in its counts;
 * - `infers`: it says nothing, books oldest first, and has no till and no losses;
 * - `hearsOfShipments`: it sees no order, and so books none.
 *
 * If its provider has a URL, it knows only the orders that were pushed to it.
 */
export class Erp {
  readonly location = "erp";
  readonly style: string;
  readonly skus: string[];
  /** Whether no other location holds its SKUs, so that it can book orders that have no location yet. */
  readonly isAlone: boolean;
  /** Whether it has an expired lot, which a figure that is too low would be taken to mean. */
  readonly hasSpoiled: boolean;
  readonly booked = new Set<string>();
  /** The booked orders that no delivered count has named. */
  readonly unnamed = new Set<string>();
  /** Counts that have been taken and not delivered. */
  readonly post = [];
  readonly takesPushes: boolean;
  /** What the shop has pushed, by `webhook-id`. */
  readonly pushes = new Map();
  /** By SKU: how many things have happened that only a count can tell, and how many of them one has told. */
  readonly #news = new Map<string, { happened: number; told: number; asOf: number }>();
  readonly #mixed = new Set<string>();

  constructor({ style, skus, isAlone, hasSpoiled, provider }) {
    Object.assign(this, { style, skus, isAlone, hasSpoiled, takesPushes: Boolean(provider.settings?.url) });
    for (const sku of skus) this.#news.set(sku, { happened: 0, told: 0, asOf: 0 });
  }

  receive({ headers, body }) {
    this.pushes.set(headers["webhook-id"], JSON.parse(body));
    return { status: 200 };
  }

  knowsOf(orderId: string): boolean {
    return !this.takesPushes || this.pushes.values().some(({ data }) => data.order?.id === orderId);
  }

  #bookedOf(goods): number {
    const unitsOf = (line) => (this.isAlone ? line.open : (line.waiting[this.location] ?? 0));
    return sum(Object.values(goods.lines), (line) => (this.booked.has(line.id) ? unitsOf(line) : 0));
  }

  /** One row of a count. `tells` is how much of the news the shop knows once it has the row. */
  rowOf(goods) {
    const booked = this.#bookedOf(goods);
    // A receipt can hide from the shop that orders were booked, and then it sells too little until they have left.
    const tells = this.style === "infers" && booked > 0 ? 0 : this.#news.get(goods.sku).happened;
    return { sku: goods.sku, quantity: goods.levels[this.location].units.length - booked, tells };
  }

  noteNews(sku: string): void {
    if (this.#news.has(sku)) this.#news.get(sku).happened++;
  }

  /** A figure that is older than one that the shop has tells it nothing. */
  noteTold({ sku, tells }, asOf: number): void {
    const news = this.#news.get(sku);
    if (asOf >= news.asOf) Object.assign(news, { told: Math.max(news.told, tells), asOf });
  }

  hasToldAll(sku: string): boolean {
    const { happened = 0, told = 0 } = this.#news.get(sku) ?? {};
    return happened === told;
  }

  loseTrackOfLots(sku: string): void {
    this.#mixed.add(sku);
  }

  /** Once a figure has told of more than bookings, the books may have other lots than the shelves. */
  knowsLots(sku: string): boolean {
    return this.#news.get(sku).happened === 0 && !this.#mixed.has(sku);
  }
}
