import { readFileSync } from "node:fs";
import { stripTypeScriptTypes } from "node:module";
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

/** That block as a module. */
export function importExample(page, marker) {
  const code = stripTypeScriptTypes(docExample(page, marker)).replace(
    '"stockyard"',
    JSON.stringify(import.meta.resolve("stockyard")),
  );
  return import(`data:text/javascript,${encodeURIComponent(code)}`);
}

/** Sends that block's requests, which have an empty line between them, and gives the last answer. */
export async function sendExample(shop, page, marker) {
  const answers = [];
  for (const request of docExample(page, marker).trim().split("\n\n")) {
    const [, method, url, body] = /^(\w+) (\S+)(.*)$/s.exec(request);
    answers.push(await shop.ok(method, url, body ? JSON.parse(body) : undefined));
  }
  return answers.at(-1);
}
