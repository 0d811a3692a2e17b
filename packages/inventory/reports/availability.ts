// What a product page may know. It reads the aggregates and not the positions, so a SKU costs one read whether it is
// hot or a kit, and a crowd of onlookers takes nothing from the items that orders need.
import * as z from "zod";
import { positionKey, readPosition } from "#inventory/books";
import { type Position, stockLayers } from "#inventory/books/rules";
import { loadPolicy, withDestination, zoneQuery } from "#inventory/network";
import { effective, type Network, requested, type StockId, sellerOf } from "#inventory/network/rules";
import { aliases } from "#platform/aliases";
import { listOf, route } from "#platform/http";
import { defineMemory, type Shop } from "#platform/shop";
import { code, fold, quantity, sku } from "#platform/values";
import { aggregates } from "./aggregate-records.ts";
import { type Availability, availabilityIn } from "./rules/aggregate.ts";

const MAX_SKUS = 100;
const MAX_REMEMBERED = 150_000;

/** The keys of renamed SKUs, by folded name. An alias never changes, so none of them needs checking. */
const knownKeys = defineMemory(() => new Map<string, string>());

interface Storefront {
  network: Network;
  stock: StockId;
  channel: string;
}

/** By each of `names`, which are folded. */
async function readAvailability(shop: Shop, front: Storefront, names: string[]): Promise<Map<string, Availability>> {
  const { network, stock, channel } = front;
  const keys = knownKeys(shop);
  const keyOf = (name: string): string => keys.get(name) ?? name;
  const answers = new Map<string, Availability>();
  if (names.length === 0) return answers;

  const listed = await shop.table.getMany(names.map((name) => aggregates.key({ stock, sku: keyOf(name) })));
  for (const [at, name] of names.entries()) {
    const aggregate = aggregates.read(listed[at]);
    if (aggregate) answers.set(name, availabilityIn(aggregate, requested(network, "channel", channel)));
  }

  // A name without an aggregate is an alias, or a SKU that the stock has never held.
  const others = names.filter((name) => !answers.has(name));
  const homes = others.length > 0 ? await shop.table.getMany(others.map((name) => positionKey(keyOf(name)))) : [];
  const renamed = others.filter((_, at) => aliases.read(homes[at]));
  const learn = async (name: string, at: number): Promise<void> => {
    const alias = aliases.read(homes[at]);
    if (alias) keys.set(name, alias.sku);
    else answers.set(name, { salable: await needsNoStock(shop, front, readPosition(homes[at])?.position) });
  };
  await Promise.all(others.map(learn));
  return new Map([...answers, ...(await readAvailability(shop, front, renamed))]);
}

/** Whether the stock of a SKU, or of all the parts of a kit, is not managed. */
async function needsNoStock({ table }: Shop, { network, stock }: Storefront, position?: Position): Promise<boolean> {
  const within = position?.kit?.readAhead.contents;
  const items = within && (await table.getMany(within.map((part) => positionKey(part.sku))));
  const goods = items?.map((item) => readPosition(item)?.position).filter((part) => !part?.kit) ?? [position];
  return goods.every((one) => !effective(stockLayers(network, one ?? { settings: {} }, stock)).manageStock);
}

export const availabilityRoute = route({
  name: "getAvailability",
  method: "GET",
  path: "/v1/availability",
  summary: "Ask for a product page whether up to 100 SKUs can be bought, a moment behind",
  scope: "availability:read",
  query: z.strictObject({
    channel: code,
    sku: z.array(sku).min(1).max(MAX_SKUS),
    ...zoneQuery,
    key: z.string().optional().describe("In place of the header: a token whose only scope is availability:read"),
  }),
  response: listOf(
    z
      .object({
        sku: z.string().describe("As it was asked for"),
        salable: z.boolean(),
        onlyLeft: quantity.optional().describe("Present when fewer than onlyLeftBelow are left"),
      })
      .meta({ id: "Availability" }),
  ),
  problems: ["not_found"],
  // Finding a SKU's present name would take a read of its position.
  marksSkus: () => false,
  async handle(shop, { query }) {
    const { network } = await loadPolicy(shop);
    const { stock } = sellerOf(network, withDestination(query), requested);
    if (knownKeys(shop).size > MAX_REMEMBERED) knownKeys(shop).clear();
    const names = [...new Set(query.sku.map(fold))];
    const answers = await readAvailability(shop, { network, stock, channel: query.channel }, names);
    return { items: query.sku.map((sku) => ({ sku, ...(answers.get(fold(sku)) as Availability) })) };
  },
});
