import type { Stamp } from "#inventory/books/rules";
import { fold, type Instant, Problem, type Quantity } from "#platform/values";

export const STATUSES = ["open", "posted", "cancelled"] as const;
export type Status = (typeof STATUSES)[number];

/** What a stocktake is of. With no `skus` or `storageLocations`, it is of all at its location. */
export interface Scope {
  location: string;
  skus?: string[];
  storageLocations?: string[];
  /** Sellable units that no one counted are not there. */
  full: boolean;
}

/** What a posting did: how many SKUs it was of and changed, and the units that it booked in and out. */
export interface Result {
  skus: number;
  changed: number;
  gained: Quantity;
  lost: Quantity;
}

/** Its lines are records of their own, since there may be any number. Each command on them makes a revision. */
export interface Stocktake extends Scope {
  id: string;
  revision: number;
  status: Status;
  note?: string;
  result?: Result;
  createdAt: Instant;
  change: Stamp;
}

export function refuseUnlessOpen({ status }: Stocktake): void {
  if (status !== "open") throw new Problem("wrong_state", `The stocktake has been ${status}.`);
}

/** Whether a name is within one of a scope's lists. */
export function isIn(names: readonly string[] | undefined): (name: string) => boolean {
  const folded = names && new Set(names.map(fold));
  return (name) => folded?.has(fold(name)) ?? true;
}
