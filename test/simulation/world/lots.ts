import { HOUR } from "#platform/values";
import { START } from "../machine/index.ts";

/** Lots end only at multiples of this, so that the world can keep its requests clear of those moments. */
export const SHELF_LIFE_STEP = 6 * HOUR;

export const nextLotDeadline = (now: number) =>
  START + (Math.floor((now - START) / SHELF_LIFE_STEP) + 1) * SHELF_LIFE_STEP;

export const iso = (time: number) => new Date(time).toISOString();

const sorted = (record) => Object.entries(record ?? {}).sort();

/** What is written on a unit, and where it lies. Units with the same `label` cannot be told apart. */
export function lotOf(details) {
  const lot = {
    batch: details.batch,
    expiresAt: details.expiresAt ?? undefined,
    availableUntil: details.availableUntil ?? undefined,
    // Nobody dates goods that come without papers.
    receivedAt: details.batch ? details.receivedAt : undefined,
    properties: sorted(details.properties).length > 0 ? Object.fromEntries(sorted(details.properties)) : undefined,
    storageLocation: details.storageLocation ?? undefined,
    traits: sorted(details.traits).length > 0 ? Object.fromEntries(sorted(details.traits)) : undefined,
    defective: details.defective || undefined,
    condition: details.defective
      ? (["inspection", "missing"].find((one) => one === details.condition) ?? "damaged")
      : undefined,
  };
  return { ...lot, label: JSON.stringify(lot) };
}

export const PLAIN = lotOf({});

export const isPlain = (lot) => lot.label === PLAIN.label;

export const unitsOf = (lot, quantity: number) => Array(quantity).fill(lot);

function traitsOf(lot, location, scene) {
  return { PICKABLE: true, ACCESSIBLE: true, ...scene.shelves[location]?.[lot.storageLocation], ...lot.traits };
}

export function canSell(lot, location, scene): boolean {
  if (isPlain(lot)) return true;
  const { PICKABLE, ACCESSIBLE } = traitsOf(lot, location, scene);
  const isOver = (date) => date !== undefined && Date.parse(date) <= scene.now;
  return PICKABLE && ACCESSIBLE && !lot.defective && !isOver(lot.expiresAt) && !isOver(lot.availableUntil);
}

/** A unit on its way to another location. One from a closed shelf stays closed to pickers. */
export function offTheShelf(lot, location, scene) {
  const traits = traitsOf(lot, location, scene);
  return lotOf({
    ...lot,
    storageLocation: undefined,
    traits: traits.PICKABLE && traits.ACCESSIBLE ? lot.traits : traits,
  });
}

export const asReturned = (lot) => lotOf({ ...lot, storageLocation: undefined, traits: undefined });

/**
 * Text that sorts as pickers go: the earliest expiry first, and then the earliest receipt. Goods without papers came at
 * some time since the start, so they are equal to all others that did and that never expire.
 */
export function pickingRank({ expiresAt, receivedAt }): string {
  const isDated = receivedAt !== undefined && (expiresAt !== undefined || Date.parse(receivedAt) < START);
  return `${expiresAt ?? "never"} ${isDated ? receivedAt : "unknown"}`;
}

/** The papers of a delivery. They come from a small set, so that alike lots meet. */
export function someDetails(dice, now: number) {
  const date = () => iso(nextLotDeadline(now) + dice.pick([-1, 0, 0, 1, 40]) * SHELF_LIFE_STEP);
  return {
    batch: dice.pick(["B1", "B2", "B3"]),
    receivedAt: iso(START - dice.between(1, 3) * 24 * HOUR),
    ...(dice.chance(0.5) && { expiresAt: date() }),
    ...(dice.chance(0.25) && { availableUntil: date() }),
    ...(dice.chance(0.2) && { properties: { origin: "PT" } }),
  };
}

/** Such as `2 × {"batch":"B1"}, 1 × {}`. Equal heaps give equal texts. */
export function describeUnits(units): string {
  const heaps = [...Map.groupBy(units, ({ label }) => label)].sort(([a], [b]) => (a < b ? -1 : 1));
  return heaps.map(([label, { length }]) => `${length} × ${label}`).join(", ") || "nothing";
}
