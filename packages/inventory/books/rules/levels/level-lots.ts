import { digest, type Instant, type Quantity, sum } from "#platform/values";
import { type Condition, conditionOf, inCondition, isAmong, type Selection } from "./condition.ts";
import type { LotTaken } from "./ledger.ts";
import type { Level } from "./level.ts";
import {
  areAlike,
  canSell,
  detailsOf,
  inPickingOrder,
  isPlain,
  type Lot,
  type LotDetails,
  type Site,
  sellsUntil,
  traitsOf,
} from "./lot.ts";

const PLAIN = "plain";
const MIXED = "mixed";

// A level and its lots are one item. Returns cannot be refused, so these limits leave them room for 50% more.
export const MAX_LOTS = 500;
export const MAX_LOT_BYTES = 200 * 1024;
const ROOM_FOR_RETURNS = 1.5;

export function areTooMany(lots: readonly Lot[], factor = 1): boolean {
  return lots.length > factor * MAX_LOTS || Buffer.byteLength(JSON.stringify(lots)) > factor * MAX_LOT_BYTES;
}

/** They always add up to on hand. A level that stores none is one plain lot. */
export function lotsOf({ lots, onHand, revision, heldSince = 0, updatedAt }: Level): Lot[] {
  if (lots || onHand === 0) return lots ?? [];
  return [{ key: PLAIN, version: revision, quantity: onHand, receivedAt: heldSince, createdAt: heldSince, updatedAt }];
}

export function blockedIn({ lots = [] }: Level, site: Site): Quantity {
  return sum(lots, (lot) => (canSell(lot, site) ? 0 : lot.quantity));
}

/** Some units of a lot, on their way in or out. */
export interface Portion {
  lot: Lot;
  quantity: Quantity;
}

export function asTaken(portions: readonly Portion[]): LotTaken[] {
  return portions.map(({ lot, quantity }) => {
    const { key, batch, expiresAt, availableUntil, receivedAt, properties } = lot;
    const { condition } = inCondition(conditionOf(lot));
    return { key, batch, expiresAt, availableUntil, receivedAt, properties, condition, quantity };
  });
}

export function unitsAmong(level: Level, selection: Selection): Quantity {
  return sum(lotsOf(level).filter(isAmong(selection)), ({ quantity }) => quantity);
}

export interface Restacked {
  lots?: Lot[];
  portions: Portion[];
}

function changedBy(lot: Lot, change: Quantity, now: Instant): Lot {
  return { ...lot, quantity: lot.quantity + change, version: lot.version + 1, updatedAt: now };
}

export function isGoneWhenEmpty(lot: Lot, site: Site): boolean {
  return lot.quantity === 0 && !traitsOf(lot, site).KEEP_ON_ZERO;
}

/** Keys must come out the same each time that a step is worked out, so they follow from the level's revision. */
function newLot(level: Level, lots: readonly Lot[], details: LotDetails, now: Instant): Lot {
  let number = lots.length;
  while (lots.some(({ key }) => key === `${level.revision}-${number}`)) number++;
  const key = `${level.revision}-${number}`;
  return { ...details, key, version: 0, quantity: 0, createdAt: now, updatedAt: now };
}

function withPlainChanged(level: Level, lots: Lot[], change: Quantity, site: Site): Lot[] {
  const plain = lots.find(isPlain) ?? newLot(level, lots, { receivedAt: site.now }, site.now);
  const changed = changedBy(plain, change, site.now);
  return [...lots.filter((lot) => lot !== plain), ...(isGoneWhenEmpty(changed, site) ? [] : [changed])];
}

/** The lots after units come in of which nothing is known. */
export function added(level: Level, quantity: Quantity, site: Site): Lot[] | undefined {
  return level.lots && quantity !== 0 ? withPlainChanged(level, level.lots, quantity, site) : level.lots;
}

/**
 * The lots after units go out. `how` says which lots give first: with `picking`, those that can sell; with
 * `unsellable`, those that cannot; and with `unknown`, for a change that names no lot, the plain ones and then those
 * that can sell. If the lots that `only` allows have too few, a plain lot goes below zero.
 */
export function taken(
  level: Level,
  quantity: Quantity,
  how: "picking" | "unknown" | "unsellable",
  site: Site,
  only: (lot: Lot) => boolean = () => true,
): Restacked {
  if (!level.lots) return { portions: [] };
  const isFirst = (lot: Lot): boolean => how === "unknown" && isPlain(lot);
  const rank = (lot: Lot): number => (isFirst(lot) ? 0 : canSell(lot, site) === (how !== "unsellable") ? 1 : 2);
  const portions: Portion[] = [];
  let missing = quantity;
  for (const lot of inPickingOrder(level.lots.filter(only)).sort((a, b) => rank(a) - rank(b))) {
    const share = Math.min(missing, lot.quantity);
    if (share > 0) portions.push({ lot, quantity: share });
    missing -= Math.max(0, share);
  }
  const lots = level.lots.flatMap((lot) => {
    const portion = portions.find((one) => one.lot === lot);
    const after = portion ? changedBy(lot, -portion.quantity, site.now) : lot;
    return portion && isGoneWhenEmpty(after, site) ? [] : [after];
  });
  return { lots: missing > 0 ? withPlainChanged(level, lots, -missing, site) : lots, portions };
}

export interface Arrival {
  details: LotDetails;
  quantity: Quantity;
}

/** The lots after units come in that are already at the location, so that no limit on lots may refuse them. */
export function joined(level: Level, arrivals: readonly Arrival[], site: Site): Lot[] {
  let lots = lotsOf(level);
  for (const { details, quantity } of arrivals.filter((arrival) => arrival.quantity > 0)) {
    const twin = lots.find((lot) => (isPlain(details) ? isPlain(lot) : areAlike(detailsOf(lot), details)));
    lots = withArrival(lots, { twin, fresh: newLot(level, lots, details, site.now), quantity }, site);
  }
  return lots;
}

function withArrival(
  lots: readonly Lot[],
  { twin, fresh, quantity }: { twin?: Lot; fresh: Lot; quantity: Quantity },
  site: Site,
): Lot[] {
  const lot = twin ?? (areTooMany(lots, ROOM_FOR_RETURNS) ? mixedWith(lots, fresh) : fresh);
  const grown = changedBy(lot, quantity, site.now);
  return [...lots.filter(({ key }) => key !== lot.key), ...(isGoneWhenEmpty(grown, site) ? [] : [grown])];
}

/** The lots after `quantity` units come in, some of which are known by their details. */
export function received(
  level: Level,
  quantity: Quantity,
  arrivals: readonly Arrival[],
  site: Site,
): Lot[] | undefined {
  const known = arrivals.filter(({ details }) => !isPlain(details));
  if (known.length === 0) return added(level, quantity, site);
  let lots = lotsOf(level);
  for (const { details, quantity } of known) {
    const lot = lots.find((one) => areAlike(detailsOf(one), details)) ?? newLot(level, lots, details, site.now);
    lots = [...lots.filter((one) => one !== lot), changedBy(lot, quantity, site.now)];
  }
  return added({ ...level, lots }, quantity - sum(known, (arrival) => arrival.quantity), site);
}

/** The lots after `quantity` units come back, some of which left as `portions`. They join a lot that is like them. */
export function restocked(
  level: Level,
  quantity: Quantity,
  portions: readonly LotTaken[],
  site: Site,
): Lot[] | undefined {
  const known = portions.filter((portion) => portion.condition || !isPlain({ receivedAt: 0, ...portion }));
  if (known.length === 0) return added(level, quantity, site);
  const marksOf = ({ batch, expiresAt, availableUntil, properties = {} }: Partial<LotDetails>): string =>
    digest([batch, expiresAt, availableUntil, properties]);
  const isFit = (lot: Lot, condition?: Condition): boolean =>
    condition
      ? conditionOf(lot) === condition
      : canSell({ ...lot, expiresAt: undefined, availableUntil: undefined }, site);
  let lots = lotsOf(level);
  for (const { key, quantity, receivedAt = site.now, ...marks } of known) {
    const wanted = marksOf(marks);
    const alike = lots.filter(
      (one) => one.batch === marks.batch && isFit(one, marks.condition) && marksOf(one) === wanted,
    );
    const { batch, expiresAt, availableUntil, properties, condition } = marks;
    const fresh = newLot(
      level,
      lots,
      { batch, expiresAt, availableUntil, properties, ...inCondition(condition), receivedAt },
      site.now,
    );
    const twin = alike.find((one) => one.key === key) ?? alike[0];
    lots = withArrival(lots, { twin, fresh, quantity }, site);
  }
  return added({ ...level, lots }, quantity - sum(known, (portion) => portion.quantity), site);
}

/**
 * When a level has no room for another lot, arrivals share one for each condition. It stops selling at their
 * earliest expiry.
 */
function mixedWith(lots: readonly Lot[], arrival: Lot): Lot {
  const { version, quantity, createdAt, updatedAt, receivedAt, defective, condition } = arrival;
  const key = defective ? `${MIXED}-${condition}` : MIXED;
  const fresh = { key, version, quantity, createdAt, updatedAt, receivedAt, defective, condition };
  const mixed = lots.find((lot) => lot.key === key) ?? fresh;
  const until = Math.min(sellsUntil(mixed), sellsUntil(arrival));
  return { ...mixed, availableUntil: until === Infinity ? undefined : until };
}

/** Lots that differ at most in their receipt date become the one that was received first. */
export function mergedLots(lots: readonly Lot[], now: Instant): Lot[] {
  const oldestFirst = lots.toSorted((a, b) => a.receivedAt - b.receivedAt);
  const groups = Map.groupBy(oldestFirst, (lot) => digest({ ...detailsOf(lot), receivedAt: 0 }));
  return [...groups.values()].flatMap((group) =>
    group.slice(0, 1).map((lot) =>
      group.length > 1
        ? changedBy(
            lot,
            sum(group.slice(1), ({ quantity }) => quantity),
            now,
          )
        : lot,
    ),
  );
}
