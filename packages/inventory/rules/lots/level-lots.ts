import { type Instant, type Quantity, sum } from "#values";
import type { Level } from "../level.ts";
import {
  areAlike,
  canSell,
  detailsOf,
  inPickingOrder,
  isPlain,
  type Lot,
  type LotDetails,
  type Site,
  traitsOf,
} from "./lot.ts";

const PLAIN = "plain";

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
  const key = `${level.revision}-${lots.length}`;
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
 * The lots after units go out. `picking` takes those that can sell, in picking order. Any other change is not known to
 * be from a particular lot, so it takes plain units first. What is still missing goes below zero in a plain lot.
 */
export function taken(level: Level, quantity: Quantity, how: "picking" | "unknown", site: Site): Restacked {
  if (!level.lots) return { portions: [] };
  const rank = (lot: Lot): number => (how === "unknown" && isPlain(lot) ? 0 : canSell(lot, site) ? 1 : 2);
  const portions: Portion[] = [];
  let missing = quantity;
  for (const lot of inPickingOrder(level.lots).sort((a, b) => rank(a) - rank(b))) {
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

/** The lots after `quantity` units come in, some of which are known by their details. */
export function received(
  level: Level,
  quantity: Quantity,
  arrivals: readonly { details: LotDetails; quantity: Quantity }[],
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
