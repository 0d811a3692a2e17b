import type { LedgerEntry, Level } from "#inventory/books/rules";
import type { Inbound } from "#inventory/inbounds/rules";
import { type Edit, type Network, reaches } from "#inventory/network/rules";
import type { Order } from "#inventory/orders/rules";
import { isAmong, isWithin, type Reach } from "#platform/values";
import { mayChangeOrder, seesOrder, seesWholeOrder } from "./orders.ts";

export interface Change<T> {
  after?: T;
  /** The record that it replaces, or the revision before it. */
  before?: T;
  /** The same transaction changes an order or an inbound, which has a rule of its own. */
  follows: boolean;
}

/** What a limited caller may do with one type of record. `network` carries its limits. */
export interface Rule<T = never> {
  shows(network: Network, record: T): boolean;
  /** By default, a caller may change what it sees both before and after. */
  allows?(network: Network, change: Change<T>): boolean;
}

const never = (): boolean => false;
const always = (): boolean => true;

/** The same for the whole shop, so not a limited caller's to change. */
export const READ_ONLY: Rule = { shows: always, allows: never };

/** Is reached only by way of other records, whose rules decide. */
export const BOOKKEEPING: Rule = { shows: always, allows: always };

function isOwnLocation({ reach }: Network, code: string | undefined): boolean {
  return isAmong(reach.locations, code);
}

const atItsLocation: Rule<{ location: string }> = {
  shows: (network, { location }) => isOwnLocation(network, location),
};

const level: Rule<Level> = {
  ...atItsLocation,
  allows(network, { after, before, follows }) {
    if (isOwnLocation(network, after?.location)) return true;
    // A channel's orders take goods from anywhere. A location's work may only bind or expect goods elsewhere.
    return follows && (!network.reach.locations || after?.onHand === (before?.onHand ?? 0));
  },
};

const entry: Rule<LedgerEntry> = {
  shows: (network, one) =>
    one.kind === "adjustment"
      ? isOwnLocation(network, one.location)
      : !network.reach.channels && reaches(network, "stock", one.stock),
  allows: (network, { after, follows }) =>
    after?.kind !== "adjustment" || isOwnLocation(network, after.location) || (follows && !network.reach.locations),
};

type Ends = Pick<Inbound, "to" | "from">;

const atEitherEnd: Rule<Ends> = {
  shows: (network, { to, from }) => isOwnLocation(network, to) || isOwnLocation(network, from),
};

export function mayChangeInbound(network: Network, { to, from = to }: Ends, type: Inbound["change"]["type"]): boolean {
  const isAtArrival = type === "received" || type === "sent_back";
  const ends = type === "dispatched" ? [from] : isAtArrival ? [to] : [from, to];
  return ends.every((code) => isOwnLocation(network, code));
}

const inbound: Rule<Inbound> = {
  ...atEitherEnd,
  allows: (network, { after }) => after !== undefined && mayChangeInbound(network, after, after.change.type),
};

const order: Rule<Order> = {
  shows: seesWholeOrder,
  allows: (network, { after, before }) => after !== undefined && mayChangeOrder(network, after, before),
};

const orderSummary: Rule<Pick<Order, "stock" | "channel"> & { status: string; waitingAt: string[] }> = {
  shows: (network, one) =>
    seesOrder(network, one, one.waitingAt, ["open", "held"].includes(one.status) && one.waitingAt.length === 0),
};

const waitingFulfillment: Rule<{ location: string; channel?: string }> = {
  shows: (network, { location, channel }) =>
    isOwnLocation(network, location) && (!network.reach.channels || isAmong(network.reach.channels, channel)),
};

const networkEntry: Rule<Edit> = {
  shows: (network, { kind, name }) => kind === "location" && isOwnLocation(network, String(name)),
  // The first follows from a storage location, and an order takes away the second.
  allows: (_, { after, before }) =>
    (after ?? before)?.kind === "shelfTraits" || (!after && before?.kind === "closingStock"),
};

/** Something that a caller made is within reach of those whose limits are no narrower. */
function madeWithin<T>(reachIn: (record: T) => Reach | undefined): Rule<T> {
  return { shows: ({ reach }, record) => isWithin(reachIn(record) ?? {}, reach) };
}

const holder = madeWithin<Reach>((record) => record);
const work = madeWithin<{ reach?: Reach }>(({ reach }) => reach);

function each(types: string, rule: Rule): Record<string, Rule> {
  return Object.fromEntries(types.split(" ").map((type) => [type, rule]));
}

/** By the type of item. A limited caller who meets any other type is refused. */
export const RULES: Readonly<Record<string, Rule>> = {
  ...each("item barcode searchBlock kitUsage alias renamedSku rename renameFilter", READ_ONLY),
  ...each("format queue orderState priceRuleSet distanceProvider geonames geonamesPage", READ_ONLY),
  ...each("fulfillmenttoolsArticleCount magentoSettings", READ_ONLY),
  ...each("position escrowShard sku network locationHistory gate placeholder job fingerprint lane", BOOKKEEPING),
  ...each("openLine unreservedLine delivery magentoOperation magentoLastMove lastUse", BOOKKEEPING),
  ...each("stocktakeTallies stocktakeVariances", BOOKKEEPING),
  ...each("token credential integration signer webhook", holder),
  ...each("receipt import deletedImport export", work),
  magentoBulk: madeWithin<{ caller: Reach }>(({ caller }) => caller),
  ...each("storageLocation stocktake stocktakeSummary", atItsLocation),
  aggregate: { shows: (network, { stock }: { stock: number }) => reaches(network, "stock", stock) },
  inboundSummary: atEitherEnd,
  level,
  entry,
  inbound,
  order,
  orderSummary,
  waitingFulfillment,
  networkEntry,
};

export function allows(network: Network, rule: Rule, change: Change<never>): boolean {
  if (rule.allows) return rule.allows(network, change);
  return [change.before, change.after].every((record) => record === undefined || rule.shows(network, record));
}
