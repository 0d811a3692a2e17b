import { sum } from "#platform/values";
import { ARTICLES, type Article, ASSAM, type Location } from "./catalogue.ts";
import { ago, type DemoShop, type Episode, type Line } from "./episode.ts";

interface Sale {
  id: string;
  daysAgo: number;
  location: Location;
  lines: Line[];
}

const WEEK: Location[] = ["newark", "newark", "reno", "newark", "brooklyn", "newark", "reno"];

/** Looks irregular, and is the same on every start. */
function scatter(day: number, article: number): number {
  return Math.imul((day + 3) * 31 + article * 17, 2_654_435_761 + day * article) >>> 8;
}

function heldAt(location: Location): Article[] {
  return ARTICLES.filter(({ left }) => location in left);
}

/** One order a day. */
const SALES: Sale[] = Array.from({ length: 26 }, (_, day) => {
  const location = WEEK[day % WEEK.length] as Location;
  const lines = heldAt(location).flatMap(({ sku, mostSold }, at) =>
    (day + at) % 3 === 0 ? { sku, quantity: 1 + (scatter(day, at) % mostSold) } : [],
  );
  return { id: `demo-${day + 1}`, daysAgo: 27.2 - day + (scatter(day, 0) % 20) / 100, location, lines };
});

/** What Newark bought along the way. */
const DELIVERY = [
  { sku: "MUG", quantity: 36 },
  { sku: ASSAM, quantity: 96, batch: { code: "AS-131", daysLeft: 420 } },
];

function unitsOf(sku: string, lines: Line[]): number {
  return sum(lines, (line) => (line.sku === sku ? line.quantity : 0));
}

function openingUnits({ sku, left }: Article, location: Location): number {
  const sold = SALES.flatMap((sale) => (sale.location === location ? sale.lines : []));
  return (left[location] ?? 0) + unitsOf(sku, sold) - (location === "newark" ? unitsOf(sku, DELIVERY) : 0);
}

function batchFields({ inDays }: DemoShop, batch: Article["batch"]): object | undefined {
  return batch && { batch: batch.code, expiresAt: inDays(batch.daysLeft) };
}

function openingStock(shop: DemoShop): Promise<unknown> {
  const changes = [...new Set(WEEK)].flatMap((location) =>
    heldAt(location).map((article) => ({
      action: "create",
      sku: article.sku,
      location,
      quantity: openingUnits(article, location),
      storageLocation: location === "brooklyn" ? undefined : article.shelf,
      ...batchFields(shop, article.batch),
    })),
  );
  return shop.command("/v1/lot-changes", { changes, note: "Opening stock" });
}

function orderGoods({ command, inDays }: DemoShop): Promise<unknown> {
  const lines = DELIVERY.map(({ sku, quantity }) => ({ sku, quantity }));
  return command("/v1/inbounds", {
    id: "PO-101",
    to: "newark",
    supplier: "Harbor Imports",
    expectedAt: inDays(-12),
    lines,
  });
}

async function receiveGoods(shop: DemoShop): Promise<void> {
  const lines = DELIVERY.map(({ sku, quantity, batch }) => ({ sku, accepted: quantity, ...batchFields(shop, batch) }));
  await shop.command("/v1/inbounds/PO-101/receipts", { lines });
  const lots = await shop.call<{ items: (Line & { id: string; storageLocation?: string })[] }>(
    "GET",
    "/v1/lots?location=newark",
  );
  for (const { id, quantity } of lots.items.filter((lot) => !lot.storageLocation && lot.quantity > 0))
    await shop.command(`/v1/lots/${id}/moves`, { quantity, storageLocation: "D-01" });
}

function sell({ id, daysAgo, location, lines }: Sale): Episode[] {
  const channel = location === "brooklyn" ? "counter" : "web";
  const shipped = lines.map((line) => ({ ...line, location }));
  return [
    ago(daysAgo, ({ command }) => command("/v1/orders", { id, channel, lines })),
    ago(daysAgo - 0.15, ({ command }) => command(`/v1/orders/${id}/shipments`, { lines: shipped })),
  ];
}

/** Four weeks of sales and one delivery, which end at the catalogue's figures. */
export const pastWeeks: Episode[] = [
  ago(28, openingStock),
  ago(22, orderGoods),
  ago(12.5, receiveGoods),
  ...SALES.flatMap(sell),
];
