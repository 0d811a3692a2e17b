import { readFileSync, writeFileSync } from "node:fs";

/** With it, the tests of this folder first write anew what they compare with. */
export const IS_RENEWING = process.env.STOCKYARD_RENEW === "1";

export function readLines(path) {
  return readFileSync(path, "utf8")
    .trimEnd()
    .split("\n")
    .map((line) => JSON.parse(line));
}

/** A value a line, so that a diff shows which have changed. */
export function writeLines(path, values) {
  writeFileSync(path, values.map((value) => `${JSON.stringify(value)}\n`).join(""));
}
