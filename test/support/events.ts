import { readFileSync } from "node:fs";

export function sampleEvent(name) {
  return JSON.parse(readFileSync(new URL(`../../events/${name}.json`, import.meta.url), "utf8"));
}
