import { readFileSync } from "node:fs";
import { join } from "node:path";
import { ROOT } from "./process.ts";

export function docText(path) {
  return readFileSync(join(ROOT, path), "utf8");
}

/** The code block of a page that contains `marker`. */
export function docExample(path, marker) {
  const blocks = [...docText(path).matchAll(/^```\w+\n(.*?)^```$/gms)].map(([, code]) => code);
  return blocks.find((code) => code.includes(marker));
}
