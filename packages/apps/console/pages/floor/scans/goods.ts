import { type Client, Problem } from "#apps/client";
import { batchesOf, type Item } from "../../../api/items.ts";
import { folded, type Line, sameName, type Task } from "./task.ts";

const LONGEST_SKU = 64;

/** By barcode or SKU, what one scan of it is. It lets scanning go on without the network. */
const known = new Map<string, Line[]>();

/** A GTIN is the same with any leading zeros. */
function barcodeKey(code: string): string {
  return /^(\d{8}|\d{12,14})$/.test(code) ? code.padStart(14, "0") : folded(code);
}

/** For a look-up that may find nothing, be refused the text, or not be allowed to this token. */
export function orNothing(error: unknown): undefined {
  if (error instanceof Problem && error.code !== "unexpected" && [403, 404, 422].includes(error.status))
    return undefined;
  throw error;
}

async function itemsOf(client: Client, skus: string[]): Promise<Item[]> {
  const pages = await Promise.all(batchesOf(skus).map((sku) => client.listItems({ sku }).catch(orNothing)));
  return pages.flatMap((page) => page?.items ?? []);
}

/** A case is a kit, and counts as its parts. */
async function contentsOf(client: Client, { sku, components }: Pick<Item, "sku" | "components">): Promise<Line[]> {
  if (components.length === 0) return [{ sku, quantity: 1 }];
  const items = await itemsOf(
    client,
    components.map((part) => part.sku),
  );
  const parts = components.map(async (part) => {
    const item = items.find((one) => sameName(one.sku, part.sku)) ?? { sku: part.sku, components: [] };
    return (await contentsOf(client, item)).map((line) => ({ ...line, quantity: line.quantity * part.quantity }));
  });
  return (await Promise.all(parts)).flat();
}

function remember(item: Pick<Item, "barcodes">, goods: Line[]): void {
  for (const barcode of item.barcodes) known.set(barcodeKey(barcode), goods);
}

/** Reads the barcodes of a task's SKUs, and forgets all others, which may have changed. */
export async function learnBarcodes(client: Client, { wanted = [] }: Task): Promise<void> {
  const items = await itemsOf(
    client,
    wanted.map(({ sku }) => sku),
  );
  known.clear();
  for (const item of items) remember(item, [{ sku: item.sku, quantity: 1 }]);
}

export function knownGoods(code: string, task: Task | undefined): Line[] | undefined {
  const sku = task?.wanted?.find((line) => sameName(line.sku, code))?.sku;
  return known.get(barcodeKey(code)) ?? (sku === undefined ? undefined : [{ sku, quantity: 1 }]);
}

async function findItem(
  client: Client,
  code: string,
): Promise<Pick<Item, "sku" | "barcodes" | "components"> | undefined> {
  const [byBarcode] = (await client.listItems({ barcode: code }).catch(orNothing))?.items ?? [];
  if (byBarcode || code.length > LONGEST_SKU) return byBarcode;
  const [[item], skus] = await Promise.all([
    itemsOf(client, [code]),
    client.listSkus({ prefix: code, limit: 1 }).catch(orNothing),
  ]);
  const sku = skus?.items.find((one) => sameName(one.sku, code))?.sku;
  return item ?? (sku === undefined ? undefined : { sku, barcodes: [], components: [] });
}

/** By barcode, or else by SKU. */
export async function findGoods(client: Client, code: string): Promise<Line[] | undefined> {
  const item = await findItem(client, code);
  if (!item) return undefined;
  const goods = await contentsOf(client, item);
  remember({ barcodes: [code, ...item.barcodes] }, goods);
  return goods;
}
