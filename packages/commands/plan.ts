import { brotliCompressSync, brotliDecompressSync, constants } from "node:zlib";
import type { Shop } from "#shop";
import { defineRecord, type Item, joinKey, type Key, sortable } from "#table";
import type { Work } from "./steps.ts";

/** What a large operation will do. Written once. */
export interface Plan extends Omit<Work, "writes"> {
  /** New items that appear together at the end. Placeholders hold their keys until then. */
  records: Item[];
}

/** Where an operation's plan is. */
export interface PlanAddress {
  id: string;
  pageCount: number;
}

// A plan can be as large as its request, which is more than one item holds.
const PAGE_LENGTH = 380 * 1024;

const pages = defineRecord<{ id: string; page: number }, { id: string; page: number; text: string }>({
  type: "plan",
  key: ({ id, page }) => ({ pk: joinKey("OPERATION", id), sk: sortable(page) }),
});

export function pagesOf(id: string, plan: Plan): Item[] {
  const params = { [constants.BROTLI_PARAM_QUALITY]: 5 };
  const text = brotliCompressSync(JSON.stringify(plan), { params }).toString("base64");
  return Array.from({ length: Math.ceil(text.length / PAGE_LENGTH) }, (_, page) =>
    pages.item({ id, page, text: text.slice(page * PAGE_LENGTH, (page + 1) * PAGE_LENGTH) }),
  );
}

export function pageKeys({ id, pageCount }: PlanAddress): Key[] {
  return Array.from({ length: pageCount }, (_, page) => pages.key({ id, page }));
}

/** Undefined once the operation has ended. */
export async function loadPlan(shop: Shop, address: PlanAddress): Promise<Plan | undefined> {
  const texts = (await shop.table.getMany(pageKeys(address))).map((item) => pages.read(item)?.text);
  if (texts.includes(undefined)) return undefined;
  return JSON.parse(brotliDecompressSync(Buffer.from(texts.join(""), "base64")).toString());
}
