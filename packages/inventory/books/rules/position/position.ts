import { type Backorders, isDisabled, type Policy, type StockId } from "#inventory/network/rules";
import { fold, type Instant, type Line, type Quantity } from "#platform/values";
import { type Level, overdueFrom } from "../levels/level.ts";
import { sellsUntil } from "../levels/lot.ts";
import type { Allotment, Drawn } from "./allocation.ts";
import type { Reservations } from "./demands.ts";
import type { SkuSettings } from "./layers.ts";
import { lostTransfers, type Pool, shareOf, withShare } from "./pool.ts";

/** What a position derives from the SKU's levels. */
export interface Supply {
  layout: number;
  plugins?: string;
  pools: Pool[];
  /** The sum of the levels' revisions. Levels that add up to it are the very ones that the position was built from. */
  levelRevisions: number;
  /** On hand at all locations, signs ignored. Bounded, so that no sum loses a digit. */
  volume: Quantity;
  /** The units that are bound at disabled locations. */
  boundAtDisabled: Quantity;
  /** Backorder settings of the SKU at single locations, by folded code. */
  backorders: [string, Backorders][];
  /** The supply of each level that has an allocation, by folded code. */
  allottedSupply?: [string, Quantity][];
  /** When a lot or an allocation next starts or ends, or a delivery falls overdue. The position is rebuilt then. */
  validUntil?: Instant;
  /** Every stock that has ever held the SKU. The stream keeps a salable quantity for each of them up to date. */
  listedIn: StockId[];
}

/** A large operation has read the SKU and is going to change it. Until then no one else changes its levels. */
export interface OperationClaim {
  operation: string;
  /** How many units orders may reserve meanwhile. Absent for any number. */
  room?: Quantity;
  /** The position exists only to carry the claim. */
  isNew?: true;
}

/** What one kit is made of. A component may be a kit itself. */
export interface Recipe {
  components: Line[];
  shipTogether?: true;
}

export interface Kit extends Recipe {
  /**
   * What to read along with it: how many of each SKU one kit held, at any depth, when that was last worked out, and
   * whether any of them shipped together. It saves round trips, and nothing is decided on it.
   */
  readAhead: { contents: Line[]; levels?: true };
  /** The stocks that hold its parts, as the stream last saw. Lists of a stock's SKUs go by it. */
  heldIn?: StockId[];
}

/** All that the sale of one SKU needs. */
export interface Position extends Supply, Reservations {
  sku: string;
  settings: SkuSettings;
  /** A kit holds nothing and reserves nothing. Its parts do. */
  kit?: Kit;
  /** Some kit has had it as a component. Without this, the stream would have to look for the kits of every SKU. */
  inKits?: true;
  /** Oldest first. */
  allotments?: Allotment[];
  /** By the allotment's key. */
  drawn: Record<string, Drawn>;
  /** The time at which lots and allocations are judged. It never goes back, whatever a function's clock says. */
  asOf: Instant;

  /** The open units that wait in fulfillments, by stock. */
  routed: Record<StockId, Quantity>;
  claim?: OperationClaim;
  /** How many reservation entries the SKU's ledger holds once the stream has caught up. */
  entries: number;
  /** Rises with every change. 0 is a position that has never been stored. */
  version: number;
  changedAt: Instant;
}

function noSupply({ layout, plugins }: Policy): Supply {
  const sums = { pools: [], levelRevisions: 0, volume: 0, boundAtDisabled: 0, backorders: [], listedIn: [] };
  return { layout, plugins: plugins.digest, ...sums, allottedSupply: undefined, validUntil: undefined };
}

export function blankPosition(sku: string, policy: Policy, asOf: Instant): Position {
  return {
    ...noSupply(policy),
    sku,
    settings: {},
    drawn: {},
    asOf,
    reserved: {},
    backordered: {},
    dated: {},
    routed: {},
    entries: 0,
    version: 0,
    changedAt: 0,
  };
}

/** Whether the position was built under this policy. */
export function isCurrent(position: Position, policy: Policy): boolean {
  return position.layout === policy.layout && position.plugins === policy.plugins.digest;
}

export function hasLapsed({ validUntil = Infinity }: Position, now: Instant): boolean {
  return validUntil <= now;
}

/** Drops the settings and allocations of deleted stocks, so that a new stock with the same id does not inherit them. */
function withoutDeletedStocks(position: Position, { network }: Policy): Position {
  const isGone = (stock: StockId | string): boolean =>
    !network.get("stock", stock) || (network.get("deletedStock", stock) ?? 0) > position.layout;
  const { settings, allotments } = position;
  const byStock = Object.entries(settings.byStock ?? {});
  if (!byStock.some(([stock]) => isGone(stock)) && !allotments?.some(({ stock }) => isGone(stock))) return position;
  return {
    ...position,
    settings: { ...settings, byStock: Object.fromEntries(byStock.filter(([stock]) => !isGone(stock))) },
    allotments: allotments?.map((one) => (isGone(one.stock) ? { ...one, active: false } : one)),
  };
}

export function rebuilt(old: Position, levels: Iterable<Level>, policy: Policy): Position {
  const position = withoutDeletedStocks(old, policy);
  const turns = (position.allotments ?? []).flatMap(({ active, from, until }) => (active ? [from, until] : []));
  let next: Position = { ...position, ...noSupply(policy), listedIn: position.listedIn };
  next.validUntil = nextOf(turns, position.asOf);
  for (const level of levels) next = tallied(next, level, 1, policy);
  return next;
}

function nextOf(times: readonly (Instant | undefined)[], now: Instant): Instant | undefined {
  const next = Math.min(...times.map((at = Infinity) => (at > now ? at : Infinity)));
  return next === Infinity ? undefined : next;
}

export function withLevelChanged(position: Position, before: Level, after: Level, policy: Policy): Position {
  return tallied(tallied(position, before, -1, policy), after, 1, policy);
}

function tallied(position: Position, level: Level, sign: 1 | -1, policy: Policy): Position {
  const share = shareOf(level, position, policy);

  const code = fold(level.location);
  const isAllotted = position.allotments?.some(({ location }) => fold(location) === code);
  const withOwn = <T>(byCode: [string, T][] = [], own?: T): [string, T][] => [
    ...byCode.filter(([other]) => other !== code),
    ...(sign > 0 && own !== undefined ? [[code, own] as [string, T]] : []),
  ];
  const ends = sign > 0 ? [...(level.lots ?? []).map(sellsUntil), ...(level.expected ?? []).map(overdueFrom)] : [];
  return {
    ...position,
    pools: [share, ...lostTransfers(level, position, policy)].reduce(
      (pools, one) => withShare(pools, one, sign),
      position.pools,
    ),
    levelRevisions: position.levelRevisions + sign * level.revision,
    volume: position.volume + sign * Math.abs(level.onHand),
    boundAtDisabled: position.boundAtDisabled + (isDisabled(policy.network, level.location) ? sign * level.bound : 0),
    backorders: withOwn(position.backorders, level.settings?.backorders),
    allottedSupply: isAllotted ? withOwn(position.allottedSupply, share.supply) : position.allottedSupply,
    validUntil: nextOf([position.validUntil, ...ends], position.asOf),
    listedIn: level.held ? [...new Set([...position.listedIn, ...share.stocks])] : position.listedIn,
  };
}
