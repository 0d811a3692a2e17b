import type { StockId } from "#inventory/network/rules";
import { type Instant, type Quantity, sum } from "#platform/values";
import { backorderDemands, type Demand, datedDemands, datedKey, firmDemands } from "./demands.ts";
import { Flow } from "./flow.ts";
import type { Position } from "./position.ts";

// What can be promised as deliveries come in.

/** A position keeps a sum for each stock and date, and every order of the SKU pays for the item's size. */
const MAX_PROMISE_DATES = 50;

/** The goods with firm units served, and dated ones as far as that can be done in time. `late` counts the others. */
function withPromisesServed(position: Position, dated: readonly Demand[]): { flow: Flow; late: Quantity } {
  const flow = new Flow(position.pools);
  for (const demand of firmDemands(position)) flow.serveEvenLate(demand);
  return { flow, late: sum(dated, (demand) => demand.quantity - flow.serve(demand)) };
}

/**
 * Late units take the first goods after their date. Which are late depends on the orders' ages, which a position does
 * not know. So each stock that competes for the missing goods is taken to have them all. Gives how many that makes.
 */
function serveLate(flow: Flow, dated: readonly Demand[], late: Quantity): Quantity {
  const taken = new Map<StockId, Quantity>();
  const others = new Set(dated);
  // A late order may take the goods of a newer one, so serving one can make another contested.
  for (let before = Infinity; others.size < before; ) {
    before = others.size;
    for (const demand of others) {
      const had = taken.get(demand.stock) ?? 0;
      if (had === late || !flow.isContested(demand)) continue;
      const quantity = Math.min(demand.quantity, late - had);
      flow.serveEvenLate({ ...demand, quantity });
      taken.set(demand.stock, had + quantity);
      others.delete(demand);
    }
  }
  return sum(taken.values(), Number);
}

/** What a stock can get from the shelf, and then by each of `dates`, once backorders have had the first goods. */
function spareAfterBackorders(flow: Flow, position: Position, stock: StockId, dates: readonly Instant[]): Quantity[] {
  // Their ages are not known either, and the stock's own are sure to want what it can get.
  const isOwn = (demand: Demand): number => Number(demand.stock === stock);
  for (const demand of backorderDemands(position).sort((a, b) => isOwn(a) - isOwn(b))) flow.serveEvenLate(demand);
  let spare = 0;
  return [undefined, ...dates].map((by) => {
    spare += flow.serve({ stock, by, quantity: Infinity });
    return spare;
  });
}

/** `spares` has a figure for the shelf, and then one for each of `dates`. */
interface Outlook {
  dates: Instant[];
  spares: Quantity[];
}

function outlookOf(position: Position, stock: StockId): Outlook {
  const [dated, dates] = [datedDemands(position), deliveryDates(position, stock)];
  const { flow, late } = withPromisesServed(position, dated);
  const countedLate = late > 0 ? serveLate(flow, dated, late) : 0;
  const spares = spareAfterBackorders(flow, position, stock, dates);
  if (countedLate <= late) return { dates, spares };
  // Whichever stocks have them, the late units take no more goods than there are of them.
  const most = spareAfterBackorders(withPromisesServed(position, dated).flow, position, stock, dates);
  return { dates, spares: spares.map((spare, at) => Math.max(spare, (most[at] ?? 0) - late)) };
}

/** Positions are never changed, and a sale asks the same of one several times: to offer, to check and to post. */
const outlooks = new WeakMap<Position, Map<StockId, Outlook>>();

/**
 * How many more units a stock can get by a date, or without one from the shelf, while no open order is made to wait
 * longer. With 5 on the shelf, 10 due on day 10 and 12 promised for day 10, that is 3, whatever the date.
 */
export function spareBy(position: Position, stock: StockId, by: Instant = -Infinity): Quantity {
  const known = outlooks.get(position) ?? new Map<StockId, Outlook>();
  const outlook = known.get(stock) ?? outlookOf(position, stock);
  outlooks.set(position, known.set(stock, outlook));
  return outlook.spares[outlook.dates.findLastIndex((at) => at <= by) + 1] ?? 0;
}

/** When deliveries are due at a stock's locations, the earliest first. Overdue ones are left out. */
export function deliveryDates({ pools }: Position, stock: StockId): Instant[] {
  const dates = pools.flatMap(({ stocks, due = [] }) => (stocks.includes(stock) ? due.map(({ at }) => at) : []));
  return [...new Set(dates)].sort((a, b) => a - b);
}

/** Whether dates have any bearing on the SKU. */
export function hasDates(position: Position): boolean {
  return position.pools.some(({ due }) => due) || datedDemands(position).length > 0;
}

/**
 * The date under which a new promise is counted. That is its own, until the position has too many. Then it is the
 * nearest date before it that a promise or a delivery already has, which gives the promise the very same goods.
 */
export function bookingDate(position: Position, stock: StockId, shipBy: Instant): Instant {
  const promises = datedDemands(position);
  if (promises.length < MAX_PROMISE_DATES || position.dated[datedKey(stock, shipBy)]) return Math.max(0, shipBy);
  const inUse = [...promises.flatMap((one) => (one.stock === stock ? one.by : [])), ...deliveryDates(position, stock)];
  return Math.max(0, ...inUse.filter((at) => at <= shipBy));
}
