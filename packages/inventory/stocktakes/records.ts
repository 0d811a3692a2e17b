import pMap from "p-map";
import { bookStepper } from "#inventory/books";
import { latestRevision, type Revisions, revisionToChange } from "#platform/commands";
import type { Projection, Shop } from "#platform/shop";
import { defineRecord, joinKey, newOrBelow, PARALLEL, type Range, sortable } from "#platform/table";
import { fold, found, type Instant, toIso } from "#platform/values";
import type { Tally } from "./rules/lines.ts";
import type { Stocktake } from "./rules/stocktake.ts";
import type { Variance } from "./rules/variance.ts";

/** Each command takes the next revision's key, so a line is either in before the posting or is refused. */
export const stocktakeRevisions = defineRecord<Pick<Stocktake, "id" | "revision">, Stocktake>({
  type: "stocktake",
  key: ({ id, revision }) => ({ pk: revisionsOf(id).partition, sk: sortable(revision) }),
});

export function revisionsOf(id: string): Revisions<Stocktake> {
  return { partition: joinKey("STOCKTAKE", id), read: (item) => stocktakeRevisions.read(item) };
}

export function findStocktake(shop: Shop, id: string): Promise<Stocktake | undefined> {
  return latestRevision(shop, revisionsOf(id));
}

export async function getStocktake(shop: Shop, id: string): Promise<Stocktake> {
  return found(await findStocktake(shop, id), `stocktake "${id}"`);
}

export async function getStocktakeToChange(shop: Shop, id: string): Promise<Stocktake> {
  return found(await revisionToChange(shop, revisionsOf(id), bookStepper), `stocktake "${id}"`);
}

/** How the sort keys of a SKU's tallies start. Lists of lines and of variances are in this order. */
export function skuKey(sku: string): string {
  return joinKey(fold(sku), "");
}

/** What one command said of one SKU. */
export interface Tallies {
  stocktakeId: string;
  sku: string;
  /** The stocktake's revision that the command made. Until that is stored, these do not count. */
  since: number;
  tallies: Tally[];
}

export function talliesOf(stocktakeId: string): Range {
  return { partition: joinKey("TALLIES", stocktakeId) };
}

export const tallyRecords = defineRecord<Omit<Tallies, "tallies">, Tallies>({
  type: "stocktakeTallies",
  key: ({ stocktakeId, sku, since }) => ({ pk: talliesOf(stocktakeId).partition, sk: skuKey(sku) + sortable(since) }),
});

/** The variances that were posted for a run of SKUs, which ends with `lastSku`. */
interface PostedVariances {
  stocktakeId: string;
  lastSku: string;
  variances: Variance[];
}

export function postedVariancesOf(stocktakeId: string): Range {
  return { partition: joinKey("VARIANCES", stocktakeId) };
}

export const postedVariances = defineRecord<Omit<PostedVariances, "variances">, PostedVariances>({
  type: "stocktakeVariances",
  key: ({ stocktakeId, lastSku }) => ({ pk: postedVariancesOf(stocktakeId).partition, sk: skuKey(lastSku) }),
});

export interface StocktakeSummary extends Omit<Stocktake, "skus" | "storageLocations" | "change"> {
  updatedAt: Instant;
}

export function summaryOf({ skus, storageLocations, change, ...rest }: Stocktake): StocktakeSummary {
  return { ...rest, updatedAt: change.at };
}

/** Whether the revision opened or closed the stocktake. Any other only has lines. */
export function changesStatus({ revision, status }: Stocktake): boolean {
  return revision === 0 || status !== "open";
}

export const STOCKTAKES: Range = { partition: "STOCKTAKES", mayLag: true };

export const stocktakeSummaries = defineRecord<Pick<Stocktake, "id" | "createdAt">, StocktakeSummary>({
  type: "stocktakeSummary",
  key: ({ id, createdAt }) => ({ pk: STOCKTAKES.partition, sk: joinKey(toIso(createdAt), id) }),
});

/** Keeps the list of stocktakes. A revision may come twice, or late. */
export const stocktakeProjection: Projection = {
  type: stocktakeRevisions.type,
  async project(shop, changes): Promise<void> {
    const list = (stocktake: Stocktake): Promise<void> =>
      shop.table.writeUnlessOutdated({
        put: stocktakeSummaries.item(summaryOf(stocktake)),
        when: newOrBelow("revision", stocktake.revision),
      });
    await pMap(
      changes.flatMap(({ after }) => stocktakeRevisions.read(after) ?? []).filter(changesStatus),
      list,
      PARALLEL,
    );
  },
};
