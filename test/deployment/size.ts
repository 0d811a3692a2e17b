import { readFileSync } from "node:fs";
import { join } from "node:path";

export const SMALL_CHECKOUT_BYTES = 780_000;

/** The bytes that a bundle loads at its cold start: its entry, and the chunks that are imported statically. */
export function startupBytes(folder) {
  const files = new Set(["index.mjs"]);
  let bytes = 0;
  for (const file of files) {
    const code = readFileSync(join(folder, file));
    bytes += code.length;
    for (const [, chunk] of code.toString().matchAll(/(?:from|import)"\.\/([\w-]+\.mjs)"/g)) files.add(chunk);
  }
  return bytes;
}
