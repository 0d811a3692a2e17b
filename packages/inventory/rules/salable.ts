import { fold, MAX_QUANTITY, type Quantity, sum } from "#values";
import { type Demands, served } from "./flow.ts";
import type { Network, StockId } from "./network.ts";
import { locationLayers, type Position, stockLayers } from "./position.ts";
import { BACKORDER_MODES, type Backorders, effective, type Settings } from "./settings.ts";

/** `quantity = supply − reserved − claimed − minQty` */
export interface Breakdown {
  supply: Quantity;
  reserved: Quantity;
  /** The part of other stocks' reservations that only this stock's locations can serve. */
  claimed: Quantity;
  minQty: Quantity;
}

/** What one stock can say about one SKU. */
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
  breakdown: Breakdown;
  settings: Settings;
}

export function salability(position: Position, stock: StockId, network: Network): Salability {
  const settings = effective(stockLayers(network, position, stock));
  settings.backorders = backordersOf(position, stock, network);
  const own = position.pools.filter(({ stocks }) => stocks.includes(stock));
  const held = own.some(({ levels }) => levels > 0);
  const selling = own.some((pool) => pool.selling > 0);
  const breakdown = {
    supply: sum(own, ({ supply, owed }) => supply - owed),
    reserved: position.reserved[stock] ?? 0,
    claimed: claimedByOthers(position, stock),
    // Without backorders, a negative minQty would be a way to oversell.
    minQty: settings.backorders === "no" ? Math.max(0, settings.minQty) : settings.minQty,
  };
  const quantity = selling ? breakdown.supply - breakdown.reserved - breakdown.claimed - breakdown.minQty : 0;
  const unlimited = settings.backorders !== "no" && settings.minQty >= 0;
  const managedLimit = selling ? Math.min(unlimited ? Infinity : quantity, MAX_QUANTITY - breakdown.reserved) : 0;
  const orderable = settings.manageStock ? Math.max(0, managedLimit) : Infinity;

  const answer: Salability = {
    sku: position.sku,
    quantity,
    salable: orderable > 0,
    orderable,
    held,
    selling,
    breakdown,
    settings,
  };
  if (!settings.manageStock || !answer.salable) return answer;
  const onShelf = onShelfOf(answer);
  if (onShelf > 0 && onShelf < settings.onlyLeftBelow) answer.onlyLeft = onShelf;
  if (onShelf === 0 && settings.backorders === "notify") answer.backorderNotice = true;
  return answer;
}

/** The salable units that need no backorder. */
export function onShelfOf({ quantity, breakdown }: Salability): Quantity {
  return Math.max(0, quantity + Math.min(0, breakdown.minQty));
}

/** A stock allows backorders if one of its locations does, and tells buyers if one of those says to. */
export function backordersOf(
  position: Pick<Position, "settings" | "backorders">,
  stock: StockId,
  network: Network,
): Backorders {
  const layers = locationLayers(network, position);
  // Checkout must not slow down with the number of locations unless some have a setting of their own.
  if (position.backorders.length === 0 && !network.hasLocationBackorders) return effective(layers).backorders;
  const ofSku = new Map(position.backorders);
  const modes = network.activeLocations(stock).map(({ code }) => {
    const place = network.get("locationSettings", code);
    return ofSku.get(fold(code)) ?? effective({ ...layers, place }).backorders;
  });
  return BACKORDER_MODES.findLast((mode) => modes.includes(mode)) ?? "no";
}

export function demandsOf(position: Position, include: (stock: StockId) => boolean): Demands {
  const demands = Object.entries(position.reserved).map(([stock, reserved]) => [Number(stock), reserved] as const);
  return new Map(demands.filter(([stock, reserved]) => reserved > 0 && include(stock)));
}

function claimedByOthers(position: Position, stock: StockId): Quantity {
  const others = demandsOf(position, (other) => other !== stock);
  const elsewhere = position.pools.filter(({ stocks }) => !stocks.includes(stock));
  return served(others, position.pools) - served(others, elsewhere);
}

/** How much more a stock could reserve and still be filled, whatever its settings say. */
export function headroom(position: Position, stock: StockId): Quantity {
  const supply = sum(position.pools, (pool) => (pool.stocks.includes(stock) ? pool.supply : 0));
  return supply - (position.reserved[stock] ?? 0) - claimedByOthers(position, stock);
}
