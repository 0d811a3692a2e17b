import type { Shop } from "#platform/shop";
import { defineRecord, joinKey, sortable, type Write } from "#platform/table";
import { overItems, type UpgradeStep } from "#platform/upgrade";
import { fold, toIso } from "#platform/values";
import type { UsageLevel } from "../rules/usage.ts";
import { readUsage, usageRecords } from "./records.ts";

// A gauge's timeline forgets what a record overrode, and a void has to bring that back. The list of usage will not do
// for it: it can lag, has the counters' events too, and does not say which of two records came first.

export interface LoggedLevel extends Pick<UsageLevel, "id" | "subscription" | "meter" | "from" | "to" | "quantity"> {
  /** Sorts a gauge's records as they were laid over each other. */
  rank: string;
}

// Sorts after every time.
const ENDLESS = "endless";

function logOf({ subscription, meter }: Pick<LoggedLevel, "subscription" | "meter">): string {
  return joinKey("LEVEL_LOG", fold(subscription), fold(meter));
}

/** By their ends, so that a void reads none that ended before its record began. */
export const loggedLevels = defineRecord<LoggedLevel, LoggedLevel>({
  type: "loggedLevel",
  key: (level) => ({ pk: logOf(level), sk: joinKey(level.to === undefined ? ENDLESS : toIso(level.to), level.rank) }),
});

function logging({ id, subscription, meter, from, to, quantity }: UsageLevel, rank: string): Write {
  return { put: loggedLevels.item({ id, subscription, meter, from, to, quantity, rank }) };
}

/** For the records that make this revision of their gauge. */
export function logLevels(levels: readonly UsageLevel[], revision: number): Write[] {
  return levels.map((level, at) => logging(level, `2-${sortable(revision)}-${sortable(at)}`));
}

/** The record itself and all others that can bear on its span, the newest first. */
export async function levelsAround({ table }: Shop, usage: UsageLevel): Promise<LoggedLevel[]> {
  const partition = logOf(usage);
  const levels: LoggedLevel[] = [];
  const keep = (level: LoggedLevel): void => {
    if (level.from < (usage.to ?? Infinity)) levels.push(level);
  };
  for await (const item of table.walk({ partition, from: toIso(usage.from), to: ENDLESS })) {
    keep(loggedLevels.read(item) as LoggedLevel);
  }
  const isFound = (): boolean => levels.some(({ id }) => id === usage.id);
  for await (const item of table.walk({ partition, prefix: ENDLESS, descending: true })) {
    const level = loggedLevels.read(item) as LoggedLevel;
    keep(level);
    // It covers the whole span, and so hides all older ones.
    if (level.id !== usage.id && level.from <= usage.from && isFound()) break;
  }
  return levels.sort((a, b) => (a.rank < b.rank ? 1 : -1));
}

/** Format 1 kept no order of records, so those that were recorded in one millisecond go by their ids. */
export const billingUpgrade: UpgradeStep[] = [
  overItems("gauges", { type: usageRecords.type }, (_, items) =>
    items.map(readUsage).flatMap((usage) => {
      return usage?.from === undefined ? [] : [[logging(usage, `1-${toIso(usage.recordedAt)}-${usage.id}`)]];
    }),
  ),
];
