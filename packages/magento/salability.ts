import type { Route } from "#http";
import { DEFAULT_STOCK, knownSkus, MAX_BULK_LEVELS, readSalable, type Salability } from "#inventory";
import type { Shop } from "#shop";
import { toUnits } from "#values";
import { skuInPath } from "./path-sku.ts";
import { magentoRoute } from "./route.ts";
import { integer, list, nonNegativeQuantity, object, sku, string } from "./rules/fields.ts";
import { missing } from "./rules/refusal.ts";
import { verdict } from "./verdict.ts";

/** Undefined for a SKU that is not assigned to the stock. Every known SKU counts as assigned to the default one. */
export async function readAssigned(
  shop: Shop,
  seller: { stock: number; channel?: string },
  skus: readonly string[],
): Promise<(Salability | undefined)[]> {
  const { stock, channel } = seller;
  const answers = await readSalable(shop, channel === undefined ? { stock } : { channel }, skus);
  const doubtful = stock === DEFAULT_STOCK ? answers.filter(({ held }) => !held).map(({ sku }) => sku) : [];
  const known = new Set(await knownSkus(shop, doubtful));
  return answers.map((answer) => (answer.held || known.has(answer.sku) ? answer : undefined));
}

async function readOne(shop: Shop, stock: number, sku: string | undefined): Promise<Salability | undefined> {
  return (await readAssigned(shop, { stock }, sku === undefined ? [] : [sku]))[0];
}

export function salableUnits(answer: Salability | undefined): number {
  return answer?.salable ? toUnits(answer.quantity) : 0;
}

const scope = "inventory:read";
const inPath = { sku: string, stock_id: integer };

export const salabilityRoutes: Route[] = [
  magentoRoute({
    at: "GET get-product-salable-quantity/{sku+}/{stock_id}",
    scope,
    input: inPath,
    async handle(shop, input) {
      const known = await skuInPath(shop, input.sku);
      if (known === undefined) throw missing("SKU", input.sku);
      return salableUnits(await readOne(shop, input.stock_id, known));
    },
  }),
  magentoRoute({
    at: "GET is-product-salable/{sku+}/{stock_id}",
    scope,
    input: inPath,
    handle: async (shop, { sku, stock_id }) =>
      (await readOne(shop, stock_id, await skuInPath(shop, sku)))?.salable ?? false,
  }),
  magentoRoute({
    at: "GET is-product-salable-for-requested-qty/{sku+}/{stock_id}/{requested_qty}",
    scope,
    input: { ...inPath, requested_qty: nonNegativeQuantity },
    handle: async (shop, { sku, stock_id, requested_qty }) =>
      verdict(await readOne(shop, stock_id, await skuInPath(shop, sku)), requested_qty),
  }),
  magentoRoute({
    at: "GET are-products-salable",
    scope,
    input: { skus: list(sku, MAX_BULK_LEVELS), stock_id: integer },
    async handle(shop, { skus, stock_id }) {
      const answers = await readAssigned(shop, { stock: stock_id }, skus);
      return skus.map((sku, at) => ({ sku, stock_id, salable: answers[at]?.salable ?? false }));
    },
  }),
  magentoRoute({
    at: "GET are-product-salable-for-requested-qty",
    scope,
    input: { sku_requests: list(object({ sku, qty: nonNegativeQuantity }), MAX_BULK_LEVELS), stock_id: integer },
    async handle(shop, { sku_requests, stock_id }) {
      const skus = sku_requests.map(({ sku }) => sku);
      const answers = await readAssigned(shop, { stock: stock_id }, skus);
      return sku_requests.map(({ sku, qty }, at) => ({ sku, stock_id, ...verdict(answers[at], qty) }));
    },
  }),
];
