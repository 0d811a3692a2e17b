import { type Book, deliveryDates, overdueFrom } from "#inventory/books/rules";
import { offerOf, type Selling } from "#inventory/kits/rules";
import { ascending, type Instant, type Line, type Quantity } from "#platform/values";

/** The books of a SKU, or of a kit's parts. */
function booksOf(sku: string, selling: Selling): Book[] {
  const { parts = [{ sku }] } = offerOf(sku, selling);
  return parts.flatMap((part) => selling.bookOf(part.sku) ?? []);
}

/** Now, and each time after it that a delivery is due. */
function turningPoints(books: readonly Book[], { stock }: Selling, now: Instant): Instant[] {
  const dates = books.flatMap(({ position }) => deliveryDates(position, stock));
  return [...new Set([now, ...dates.filter((at) => at > now)])].sort((a, b) => a - b);
}

/** When a quantity can first be promised. What can be promised never falls with time, so this halves its way there. */
export function firstAvailable({ sku, quantity }: Line, selling: Selling, now: Instant): Instant | undefined {
  const dates = turningPoints(booksOf(sku, selling), selling, now);
  let [low, high] = [0, dates.length];
  while (low < high) {
    const middle = (low + high) >> 1;
    if (offerOf(sku, { ...selling, by: dates[middle] }).orderable >= quantity) high = middle;
    else low = middle + 1;
  }
  return dates[low];
}

export interface Delivery extends Line {
  at: Instant;
  inboundId: string;
  location: string;
}

export interface Outlook {
  items: { at: Instant; quantity: Quantity; deliveries: Delivery[] }[];
  overdue: Delivery[];
}

/** What can be promised now and at each delivery to the stock. The books have all their levels. */
export function outlookOf(sku: string, selling: Selling, now: Instant): Outlook {
  const { stock, policy } = selling;
  const deliveries = booksOf(sku, selling)
    .flatMap(({ levels }) => [...levels.values()])
    .filter(({ location }) => policy.network.stocksServedBy(location).includes(stock))
    .flatMap(({ sku, location, expected = [] }) =>
      expected.map(({ inbound, at, quantity }) => ({ sku, location, inboundId: inbound, at, quantity })),
    )
    .sort((a, b) => a.at - b.at || ascending(a.inboundId, b.inboundId));
  const { overdue = [], coming = [] } = Object.groupBy(deliveries, (one) =>
    overdueFrom(one) <= now ? "overdue" : "coming",
  );
  const byDate = Map.groupBy(coming, ({ at }) => at);
  const items = [...new Set([now, ...byDate.keys()])].map((at) => ({
    at,
    quantity: offerOf(sku, { ...selling, by: at }).quantity,
    deliveries: byDate.get(at) ?? [],
  }));
  return { items, overdue };
}
