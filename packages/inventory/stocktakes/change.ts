import { type BulkCommand, bookStepper, stampOf } from "#inventory/books";
import type { Stamp } from "#inventory/books/rules";
import { loadNetwork } from "#inventory/network";
import { referenced } from "#inventory/network/rules";
import { storageLocations } from "#inventory/stockkeeping";
import { commitRevision, type Decision, type Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { fieldError, fold, type Path, refuseIfAny } from "#platform/values";
import { getStocktakeToChange, revisionsOf, stocktakeRevisions } from "./records.ts";
import { refuseUnlessOpen, type Scope, type Stocktake } from "./rules/stocktake.ts";

export interface StocktakeCommand extends BulkCommand {
  id: string;
  stocktakeId: string;
}

/** What a command changes in the stocktake, and what it stores with that. */
export interface Edit extends Pick<Decision<number>, "records" | "work"> {
  fields?: Pick<Stocktake, "status" | "result">;
}

export function openStocktake(
  shop: Shop,
  command: Omit<StocktakeCommand, "stocktakeId"> & Omit<Scope, "full"> & { full?: boolean },
): Promise<Outcome<Stocktake>> {
  const { id, skus, note, metadata, full = false } = command;
  return commitRevision(shop, revisionsOf(id), { kind: "stocktake", id, content: command }, async (shop) => {
    const location = referenced(await loadNetwork(shop), "location", command.location).code;
    const named = command.storageLocations?.map((code, at) => ({ code, path: ["storageLocations", at] }));
    const shelves = named && [...(await spellingsOf(shop, location, named)).values()];
    const change = stampOf(shop, { commandId: id, note, metadata });
    const scope = { location, skus, storageLocations: shelves, full };
    const opened = { id, revision: 0, status: "open" as const, ...scope, note, createdAt: change.at, change };
    return { result: 0, records: [stocktakeRevisions.item(opened)] };
  });
}

/** Runs a command on an open stocktake, which gets its next revision in the same commit. */
export function changeStocktake(
  shop: Shop,
  { type, command }: { type: string; command: StocktakeCommand },
  edit: (shop: Shop, before: Stocktake, stamp: Stamp) => Edit | Promise<Edit>,
): Promise<Outcome<Stocktake>> {
  const { id: commandId, stocktakeId, note, metadata } = command;
  const once = { kind: `stocktake ${type}`, id: commandId, content: command, stepper: bookStepper };
  return commitRevision(shop, revisionsOf(stocktakeId), once, async (shop) => {
    const before = await getStocktakeToChange(shop, stocktakeId);
    refuseUnlessOpen(before);
    const change = stampOf(shop, { commandId, stocktakeId, note, metadata });
    // With `work`, even none, records that outgrow a transaction are stored in steps.
    const {
      fields,
      records = [],
      work = { writes: [], claims: [], effects: [], context: change },
    } = await edit(shop, before, change);
    const next = { ...before, ...fields, revision: before.revision + 1, change };
    return { result: next.revision, records: [stocktakeRevisions.item(next), ...records], work };
  });
}

export function cancelStocktake(shop: Shop, command: StocktakeCommand): Promise<Outcome<Stocktake>> {
  return changeStocktake(shop, { type: "cancellation", command }, () => ({ fields: { status: "cancelled" } }));
}

/** The stored codes of a location's shelves, by their folded ones. A misspelt shelf would count its goods twice. */
export async function spellingsOf(
  shop: Shop,
  location: string,
  named: readonly { code: string; path: Path }[],
): Promise<Map<string, string>> {
  const items = await shop.table.getMany(named.map(({ code }) => storageLocations.key({ location, code })));
  const codes = items.flatMap((item) => storageLocations.read(item)?.code ?? []);
  const spellings = new Map(codes.map((code) => [fold(code), code]));
  const unknown = named.filter(({ code }) => !spellings.has(fold(code)));
  refuseIfAny(
    "invalid",
    unknown.map(({ code, path }) => fieldError(path, `There is no storage location "${code}" at ${location}`)),
  );
  return spellings;
}
