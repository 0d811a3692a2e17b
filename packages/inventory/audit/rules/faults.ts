import { isCurrent, type Level, type Position, rebuilt } from "#inventory/books/rules";
import type { Policy } from "#inventory/network/rules";
import { fold, ONE, sum } from "#platform/values";
import { auditReservations, auditSupply, CHECKS, type Discrepancy, type Records } from "./checks.ts";
import type { Trails } from "./trails.ts";

export const ALL_CHECKS = [...CHECKS, "level", "position", "listing"] as const;

export interface Fault extends Omit<Discrepancy, "check"> {
  check: (typeof ALL_CHECKS)[number];
}

/** All that is stored of one SKU, as it was found. */
export interface Evidence extends Records {
  policy: Policy;
  position: Position;
  levels: Level[];
  trails: Trails;
  /** The folded locations whose levels changed while the ledger was being read. */
  moved: ReadonlySet<string>;
  /** How many reservation entries are not in the ledger yet. */
  pendingEntries: number;
  /** False when reservations cannot be judged, because the SKU is changing or orders are on their way to the ledger. */
  complete: boolean;
  /**
   * How far the escrow shards' `deals` fall short of the position's. Any but 0 means that a shard is lost or out of
   * date.
   */
  missingDeals: number;
}

export function faultsIn(evidence: Evidence): Fault[] {
  const { position, levels, ledger, policy, moved, complete } = evidence;
  const known = new Set(levels.map(({ location }) => fold(location)));
  const isOfNewLevel = ({ check, subject }: Fault): boolean =>
    check === "on_hand" && moved.has(subject) && !known.has(subject);
  return [
    ...auditSupply(position, levels, ledger, policy).filter((fault) => !isOfNewLevel(fault)),
    ...levelsBehindLedger(evidence),
    ...positionFaults(evidence),
    ...miscount("position", "escrow", 0, evidence.missingDeals),
    ...(complete ? auditReservations(position, levels, evidence) : []),
  ];
}

/** A difference between two counters, which the wire shows as whole units. */
export function miscount(check: Fault["check"], subject: string, expected: number, found: number): Fault[] {
  return expected === found ? [] : [{ check, subject, expected: expected * ONE, found: found * ONE }];
}

/** Levels that are missing, or have been put back to an older copy. */
export function levelsBehindLedger({ trails, levels, moved }: Pick<Evidence, "trails" | "levels" | "moved">): Fault[] {
  const revisions = new Map(levels.map(({ location, revision }) => [fold(location), revision]));
  return [...trails.levels].flatMap(([code, { last }]) => {
    const revision = revisions.get(code) ?? 0;
    return last.revision > revision && !moved.has(code) ? miscount("level", code, last.revision, revision) : [];
  });
}

/** What a position says of its levels, beyond their supply. */
function positionFaults({ position, levels, policy }: Evidence): Fault[] {
  const revisions = sum(levels, ({ revision }) => revision);
  const sound = isCurrent(position, policy) ? rebuilt(position, levels, policy) : position;
  const counts = (["levels", "selling", "low"] as const).flatMap((name) => {
    const count = ({ pools }: Position): number => sum(pools, (pool) => pool[name]);
    return miscount("position", name, count(sound), count(position));
  });
  return [
    ...miscount("position", "revisions", revisions, position.levelRevisions),
    ...miscount("position", "layout", Math.min(policy.layout, position.layout), position.layout),
    ...counts,
  ];
}
