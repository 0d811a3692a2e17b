import { effective, type Network, type Settings, type StockId, type Strategy } from "#inventory/network/rules";
import { type Instant, MAX_QUANTITY, type Quantity, sameName, sum } from "#platform/values";
import type { Draw } from "./allocation.ts";
import { backordersOf } from "./backorders.ts";
import { datedDemands, undatedDemands } from "./demands.ts";
import { served } from "./flow.ts";
import { stockLayers } from "./layers.ts";
import { bookingDate, spareBy } from "./outlook.ts";
import type { Position } from "./position.ts";
import { divide, type Share } from "./set-aside.ts";

/** General stock's salable quantity is `supply − allocated − reserved − claimed − preordered − minQty`. */
export interface Breakdown {
  supply: Quantity;
  /** Set aside at the stock's locations for channels. */
  allocated: Quantity;
  /** The stock's unrouted firm and backordered units, less those that are filled from allocations. */
  reserved: Quantity;
  /** The part of other stocks' reservations that only this stock's locations can serve. */
  claimed: Quantity;
  /** What promises by date need of the shelf, because no delivery brings it in time. */
  preordered: Quantity;
  minQty: Quantity;
}

/** What one stock, or one of its channels, can say about one SKU. */
export interface Salability {
  sku: string;
  quantity: Quantity;
  salable: boolean;
  /** The most that an order may take now. It exceeds `quantity` under backorders. */
  orderable: Quantity;
  /** Set when few enough are left to say so. */
  onlyLeft?: Quantity;
  /** Set when the next unit would be backordered and buyers are to be told. */
  backorderNotice?: true;
  /** Whether the SKU has a level at one of the stock's locations, and whether one of those levels can sell. */
  held: boolean;
  selling: boolean;
  /** The salable units that need no backorder: in all, and of general stock. */
  onShelf: Quantity;
  generalOnShelf: Quantity;
  /** What the channel can still draw on, and in which order. */
  allocations: Draw[];
  strategy: Strategy;
  breakdown: Breakdown;
  settings: Settings;
  /** Set if the figures count the deliveries that are due by some time: the date under which such an order is booked. */
  bookedFor?: Instant;
}

export function salability(position: Position, stock: StockId, network: Network, channel?: string): Salability {
  const settings = {
    ...effective(stockLayers(network, position, stock)),
    backorders: backordersOf(position, stock, network),
  };
  const { general, shares } = divide(position, network);
  const own = position.pools.filter(({ stocks }) => stocks.includes(stock));
  const selling = own.some((pool) => pool.selling > 0);
  const claims = claimsOn(general, stock);
  const breakdown = {
    supply: sum(own, ({ supply, owed }) => supply - owed),
    allocated: supplyOf(position, stock) - supplyOf(general, stock),
    ...claims,
    // Without backorders, a negative minQty would be a way to oversell.
    minQty: settings.backorders === "no" ? Math.max(0, settings.minQty) : settings.minQty,
  };

  const strategy = (channel === undefined ? undefined : network.get("channel", channel)?.strategy) ?? "REGULAR";
  const allocations = channel === undefined ? [] : allocationsOf(shares, { channel, stock }, network);
  const allocated = sum(allocations, (draw) => draw.quantity);
  const usesGeneral = selling && strategy !== "RESTRICT";
  const generalQuantity = usesGeneral ? generalOf(breakdown) : 0;
  const generalOnShelf = Math.max(0, generalQuantity + (usesGeneral ? Math.min(0, breakdown.minQty) : 0));
  const quantity = allocated > 0 ? allocated + Math.max(0, generalQuantity) : generalQuantity;
  const isUnlimited = usesGeneral && settings.backorders !== "no" && settings.minQty >= 0;
  const limit = Math.min(isUnlimited ? Infinity : quantity, MAX_QUANTITY - (position.reserved[stock] ?? 0));
  const orderable = settings.manageStock ? Math.max(0, limit) : Infinity;
  const onShelf = allocated + generalOnShelf;

  return {
    sku: position.sku,
    quantity,
    salable: orderable > 0,
    orderable,
    ...(settings.manageStock && orderable > 0 && notices(onShelf, settings)),
    held: own.some(({ levels }) => levels > 0),
    selling,
    onShelf,
    generalOnShelf,
    allocations,
    strategy,
    breakdown,
    settings,
  };
}

export function generalOf({ supply, allocated, reserved, claimed, preordered, minQty }: Breakdown): Quantity {
  return supply - allocated - reserved - claimed - preordered - minQty;
}

/**
 * What can be promised by a date, counting the deliveries that are due by then. A promise needs goods, so backorders
 * add nothing. Without a date it is `salability`.
 */
export function salabilityBy(
  position: Position,
  { stock, channel, by }: { stock: StockId; channel?: string; by?: Instant },
  network: Network,
): Salability {
  const today = salability(position, stock, network, channel);
  if (by === undefined) return today;
  const { settings, selling, strategy, allocations, breakdown } = today;
  const own = position.pools.filter(({ stocks }) => stocks.includes(stock));
  const stillOwed = sum(own, ({ owed, due = [] }) => owed + sum(due, (one) => (one.at <= by ? one.owed : 0)));
  const spare = selling && strategy !== "RESTRICT" ? spareBy(divide(position, network).general, stock, by) : 0;
  const general = Math.max(0, spare - stillOwed - Math.max(0, breakdown.minQty));
  const quantity = general + sum(allocations, (draw) => draw.quantity);
  const orderable = settings.manageStock
    ? Math.min(quantity, MAX_QUANTITY - (position.reserved[stock] ?? 0))
    : Infinity;
  return {
    ...today,
    bookedFor: bookingDate(position, stock, by),
    quantity,
    salable: orderable > 0,
    orderable,
    onShelf: quantity,
    generalOnShelf: general,
    onlyLeft: settings.manageStock && quantity > 0 ? notices(quantity, settings).onlyLeft : undefined,
    backorderNotice: undefined,
  };
}

function notices(onShelf: Quantity, settings: Settings): Pick<Salability, "onlyLeft" | "backorderNotice"> {
  if (onShelf > 0) return onShelf < settings.onlyLeftBelow ? { onlyLeft: onShelf } : {};
  return settings.backorders === "notify" ? { backorderNotice: true } : {};
}

function allocationsOf(
  shares: readonly Share[],
  seller: { channel: string; stock: StockId },
  network: Network,
): Draw[] {
  return shares
    .filter(
      ({ allotment, free }) =>
        free > 0 && allotment.stock === seller.stock && sameName(allotment.channel, seller.channel),
    )
    .map(({ allotment: { key, location }, free }) => ({ key, location, quantity: free }))
    .filter(({ location }) => network.stocksServedBy(location).includes(seller.stock));
}

function supplyOf({ pools }: Position, stock: StockId): Quantity {
  return sum(pools, (pool) => (pool.stocks.includes(stock) ? pool.supply : 0));
}

/** What open orders need of a stock's supply. */
function claimsOn(position: Position, stock: StockId): Pick<Breakdown, "reserved" | "claimed" | "preordered"> {
  const { own = [], others = [] } = Object.groupBy(undatedDemands(position), (one) =>
    one.stock === stock ? "own" : "others",
  );
  const reserved = own[0]?.quantity ?? 0;
  // If another stock has reserved 5, and has 3 at locations that it does not share with this one, it claims 2.
  const elsewhere = position.pools.filter(({ stocks }) => !stocks.includes(stock));
  const claimed = served(others, position.pools) - served(others, elsewhere);
  const left = supplyOf(position, stock) - reserved - claimed;
  const preordered = left > 0 && datedDemands(position).length > 0 ? left - spareBy(position, stock) : 0;
  return { reserved, claimed, preordered };
}

/** How much more a stock could reserve and still be filled, whatever its settings say. */
export function headroom(position: Position, stock: StockId): Quantity {
  const { reserved, claimed, preordered } = claimsOn(position, stock);
  return supplyOf(position, stock) - reserved - claimed - preordered;
}
