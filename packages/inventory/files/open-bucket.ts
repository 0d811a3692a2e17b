import { defineMemory, type Shop } from "#platform/shop";
import { Problem } from "#platform/values";
import type { FileBucket } from "./bucket.ts";
import { FILE_RETENTION_DAYS } from "./rules/limits.ts";

const opened = defineMemory<{ bucket?: FileBucket }>(() => ({}));

/** S3's client is loaded on first use, so that no other request's cold start pays for it. */
export async function openBucket(shop: Shop): Promise<FileBucket> {
  // S3 knows nothing of a revoked token, so the table is asked first.
  await shop.table.checkPreconditions();
  const { FileBucket } = await import("./bucket.ts");
  const memory = opened(shop);
  memory.bucket ??= new FileBucket(shop.environment);
  return memory.bucket;
}

export function stillKept<T>(file: T | undefined): T {
  if (file !== undefined) return file;
  throw new Problem("not_found", `Its files are gone. They are kept for ${FILE_RETENTION_DAYS} days.`);
}
