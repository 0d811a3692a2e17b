import { gatherLevels, levelId, MAX_BULK_LEVELS } from "#inventory/books";
import type { Level } from "#inventory/books/rules";
import { loadNetwork } from "#inventory/network";
import { refuseBeyondReach } from "#inventory/network/rules";
import { numberedPageOfLevels } from "#inventory/reports";
import { count, removeLevels } from "#inventory/stockkeeping";
import { withKeys, withNames } from "#platform/aliases";
import type { Shop } from "#platform/shop";
import { fold, isLimited, toUnits } from "#platform/values";
import { byPresentNames } from "./look-up.ts";
import { type MagentoRoute, magentoRoute } from "./route.ts";
import { compare } from "./rules/conditions.ts";
import { batch, integer, newSourceCode, object, quantity, read, reference, sku } from "./rules/fields.ts";
import { Refusal } from "./rules/refusal.ts";
import {
  type Criteria,
  columnsNamed,
  type Found,
  find,
  namedSkus,
  narrowed,
  plainPage,
  resultOf,
  searchCriteria,
  skuPrefix,
  withoutMetFilters,
} from "./rules/search-criteria.ts";

interface SourceItem {
  sku: string;
  source_code: string;
  quantity: number;
  status: number;
}

const COLUMNS = columnsNamed<SourceItem>("sku", "source_code", "quantity", "status");

const status = integer.refine((value) => value === 0 || value === 1, "Must be 0 or 1");

export const sourceItemKeys = batch(
  object({ sku, source_code: reference }).transform(({ sku, source_code }) => ({ sku, location: source_code })),
  MAX_BULK_LEVELS,
);

export async function refuseUnknownSource(shop: Shop, rows: readonly { source_code: string }[]): Promise<void> {
  const network = await loadNetwork(shop);
  const stray = rows.find(({ source_code }) => !network.get("location", source_code));
  if (!stray) return;
  refuseBeyondReach(network, "location", stray.source_code);
  // A code that no source of Magento's could have is a fault of the field.
  read(object({ source_code: newSourceCode }), stray);
  throw new Refusal({ message: `Nothing was saved: there is no source "${stray.source_code}".` });
}

function sourceItemOf({ sku, location, onHand, inStock }: Level): SourceItem {
  return { sku, source_code: location, quantity: toUnits(onHand), status: Number(inStock) };
}

/** A page of all source items, or of one source's, if the criteria ask no more than that. */
async function numberedPage(shop: Shop, criteria: Criteria, sources: string[]): Promise<Found<Level> | undefined> {
  const [location] = sources.length === 1 ? sources : [];
  const page = plainPage(location ? withoutMetFilters(criteria, { source_code: location }) : criteria);
  // Backwards, one SKU's sources would be backwards too.
  return page && (location || !page.descending) ? numberedPageOfLevels(shop, { location }, page) : undefined;
}

/** Reads no more than the criteria's SKUs, or their page, or else their sources' part of an index. */
async function findSourceItems(shop: Shop, asked: Criteria): Promise<Found<SourceItem>> {
  const criteria = await byPresentNames(shop, asked);
  const named = namedSkus(criteria);
  const skus = named && (await withKeys(shop, { skus: named })).skus;
  const codes = skus ? [] : (await loadNetwork(shop)).all("location").map(({ code }) => code);
  const locations = narrowed(codes, criteria, "source_code");
  // The page index is of the whole shop.
  const numbered = isLimited(shop.caller) ? undefined : await numberedPage(shop, criteria, locations);
  if (numbered) return { ...numbered, items: numbered.items.map(sourceItemOf) };
  const levels = await gatherLevels(shop, skus ? { skus } : { locations, skuPrefix: skuPrefix(criteria) });
  const rows = levels
    .map((level) => ({ level, sku: fold(level.sku), location: fold(level.location) }))
    .sort((a, b) => compare(a.sku, b.sku) || compare(a.location, b.location))
    .map(({ level }) => sourceItemOf(level));
  return find(await withNames(shop, rows), criteria, COLUMNS);
}

export const sourceItemRoutes: MagentoRoute[] = [
  magentoRoute({
    at: "GET source-items",
    scope: "inventory:read",
    input: { search_criteria: searchCriteria },
    handle: async (shop, { search_criteria }) =>
      resultOf(await findSourceItems(shop, search_criteria), search_criteria),
  }),
  magentoRoute({
    at: "POST source-items",
    scope: "inventory:write",
    input: { source_items: batch(object({ sku, source_code: reference, quantity, status }), MAX_BULK_LEVELS) },
    quotesFirstError: true,
    isCount: true,
    async handle(shop, { source_items }, id, { receivedAt }) {
      await refuseUnknownSource(shop, source_items);
      const rows = source_items.map(({ sku, source_code, quantity, status }) => ({
        sku,
        location: source_code,
        quantity,
        inStock: status === 1,
      }));
      // Each row sets a quantity, so of two for one level the later stands.
      const counts = [...new Map(rows.map((row) => [levelId(row), row])).values()];
      await count(shop, { id, counts, receivedAt }, { isFeed: true });
    },
  }),
  magentoRoute({
    at: "POST source-items-delete",
    scope: "inventory:write",
    input: { source_items: sourceItemKeys },
    async handle(shop, { source_items }, id) {
      await removeLevels(shop, { id, levels: source_items });
    },
  }),
];
