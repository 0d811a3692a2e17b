import { fold, type Quantity, sum, toUnits } from "#values";
import type { AdjustmentEntry, Stamp } from "../../rules/ledger.ts";
import { blankLevel, type Level } from "../../rules/level.ts";
import { added, taken } from "../../rules/lots/level-lots.ts";
import type { Site } from "../../rules/lots/lot.ts";
import type { Evidence } from "./faults.ts";
import type { Trail } from "./trails.ts";

export interface MendedLevel {
  level: Level;
  /** Makes up for entries that are lost. */
  entry?: AdjustmentEntry;
  action: string;
}

/** The level that the ledger vouches for, or nothing where the ledger contradicts itself. */
export function mendLevel(evidence: Evidence, code: string, stamp: Stamp): MendedLevel | undefined {
  const { position, levels, trails, policy } = evidence;
  const trail = trails.levels.get(code);
  if (trail && trail.total !== trail.last.onHand && trail.sinceFreshStart !== trail.last.onHand) return undefined;
  const stored = levels.find(({ location }) => fold(location) === code);
  const before = stored ?? (trail && fromTrail(trail, trails.withLots.has(code)));
  if (!before) return undefined;

  const { sku, location } = before;
  const onHand = trail?.last.onHand ?? 0;
  const lastRevision = trail?.last.revision ?? 0;
  const revision = Math.max(before.revision, lastRevision) + 1;
  const isBehind = trail && before.revision < lastRevision;
  const history = isBehind
    ? { held: trail.last.type !== "removal", counted: trail.counted, settledThrough: trail.settledThrough }
    : { held: before.held || onHand !== 0 };
  const lots = lotsAddingUpTo(before, onHand, { network: policy.network, location, now: position.asOf });
  const level = { ...before, ...history, onHand, lots, revision, updatedAt: stamp.at };

  const quantity = onHand - (trail?.total ?? 0);
  const entry: AdjustmentEntry = {
    ...stamp,
    kind: "adjustment",
    type: "repair",
    sku,
    location,
    quantity,
    onHand,
    revision,
  };
  const actions = [
    stored ? correction(stored, level) : recreation(level),
    ...(quantity === 0 ? [] : [`Added an entry of ${toUnits(quantity)} for those that the ledger has lost.`]),
  ];
  return { level, entry: quantity === 0 ? undefined : entry, action: actions.join(" ") };
}

/** Without its lots, a level would sell what has expired. */
function fromTrail({ last }: Trail, hadLots: boolean): Level {
  return { ...blankLevel(last.sku, last.location), heldSince: last.at, inStock: !hadLots };
}

function correction(before: Level, { location, onHand }: Level): string {
  return before.onHand === onHand
    ? `Brought the level at ${location} into line with its ledger, at the same ${toUnits(onHand)} on hand.`
    : `Set on hand at ${location} from ${toUnits(before.onHand)} to ${toUnits(onHand)}.`;
}

function recreation({ location, onHand, inStock }: Level): string {
  const lost = inStock ? "Its settings are lost." : "Its lots and settings are lost, so it is marked out of stock.";
  return `Made the level at ${location} again, with ${toUnits(onHand)} on hand. ${lost}`;
}

function lotsAddingUpTo(level: Level, onHand: Quantity, site: Site): Level["lots"] {
  const surplus = sum(level.lots ?? [], ({ quantity }) => quantity) - onHand;
  const lots = surplus > 0 ? taken(level, surplus, "unknown", site).lots : added(level, -surplus, site);
  return lots?.length ? lots : undefined;
}
