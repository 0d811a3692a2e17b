import { refuseBeyondReach } from "#inventory/network/rules";
import { commit, type Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { joinKey } from "#platform/table";
import { fieldError, fold, type Metadata, type Path } from "#platform/values";
import { Journal, stampOf } from "./journal.ts";
import type { Wanted } from "./load.ts";
import type { Level } from "./rules/levels/level.ts";
import { bookStepper, loadBooksToChange } from "./stepper.ts";

export const MAX_BULK_LEVELS = 1000;

export interface BulkCommand {
  id?: string;
  note?: string;
  metadata?: Metadata;
}

export type LevelName = Pick<Level, "sku" | "location">;

/** The same for every spelling of one level, to key a map by. */
export function levelId({ sku, location }: LevelName): string {
  return joinKey(fold(sku), fold(location));
}

/** The `cause` that an error of a bulk command carries, for a program to act on. */
export type BulkCause = "unknown_location" | "same_location" | "no_level" | "short";

interface LevelChange {
  kind: string;
  command: BulkCommand;
  wanted: Wanted[];
}

/** Runs a command on one level or many, all or nothing. `post` puts its movements in the journal. */
export function changeLevels<Result>(
  shop: Shop,
  { kind, command, wanted }: LevelChange,
  post: (journal: Journal, shop: Shop) => Result | Promise<Result>,
): Promise<Outcome<Result>> {
  const { id, note, metadata } = command;

  return commit(shop, { kind, id, content: command, stepper: bookStepper }, async (shop) => {
    const journal = new Journal(
      await loadBooksToChange(shop, wanted),
      stampOf(shop, { commandId: id, note, metadata }),
    );

    const named = wanted.flatMap(({ locations = [] }) => (locations === "all" ? [] : locations));
    for (const location of named) refuseBeyondReach(journal.policy.network, "location", location);
    const result = await post(journal, shop);
    return { result, records: journal.records, work: await journal.work(shop) };
  });
}

export function wantedFor(levels: readonly LevelName[]): Wanted[] {
  return levels.map(({ sku, location }) => ({ sku, locations: [location] }));
}

/** The location's stored code. An unknown one is noted as a refusal, so that the command can report all faults. */
export function locationIn(journal: Journal, location: string, path: Path): string | undefined {
  refuseBeyondReach(journal.policy.network, "location", location);
  const code = journal.policy.network.get("location", location)?.code;
  if (code !== undefined) return code;
  const cause: BulkCause = "unknown_location";
  journal.refuse("invalid", fieldError(path, `There is no location "${location}"`, { cause, location }));
  return undefined;
}

/** Refuses to empty or remove a level that has units bound to fulfillments, since those could then never ship. */
export function refuseIfBound(journal: Journal, { sku, location, bound }: Level, path: Path): void {
  if (bound === 0) return;
  journal.refuse(
    "in_use",
    fieldError(path, `Fulfillments or transfers at ${location} still need ${sku}`, { sku, location }),
  );
}
