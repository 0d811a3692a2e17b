import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { tmpdir } from "node:os";
import { basename, join, resolve } from "node:path";
import { buildSync, type Metafile } from "esbuild";
import { REQUIRE_BANNER } from "./config-module.ts";
import { IS_CHECKOUT, indexOf, LAMBDA_CREDENTIALS, PLUGIN_INTERFACE, ROOT } from "./installation.ts";
import { FUNCTIONS, type FunctionName, type FunctionSpec } from "./topology.ts";

/** Where a function's assets are, from the folder that Lambda runs it in. */
export const ASSETS = "assets";

// Zod writes and compiles a parser for each object schema at its first use. That pays off for long lists, but a buyer
// would wait for it at each cold start.
const NO_COMPILED_SCHEMAS = "globalThis.__zod_globalConfig ??= { jitless: true };";

export interface Extras {
  configModule?: string;
  /** A shop that lists no origins has no code for them. */
  hasOrigins?: boolean;
}

function entry(name: FunctionName, { configModule, hasOrigins }: Extras): string {
  const config = configModule ? `import config from ${JSON.stringify(resolve(configModule))};` : "const config = {};";
  const handler = "createHandler({ environment: process.env, config })";
  return `
    ${hasOrigins ? `import { allowingOrigins } from ${JSON.stringify(indexOf("packages/platform/http"))};` : ""}
    import { createHandler } from ${JSON.stringify(indexOf(`functions/${name}`))};
    ${config}
    export const handler = ${hasOrigins ? `allowingOrigins(process.env, ${handler})` : handler};`;
}

/** Bundles a function with the user's config module and the AWS SDK. Gives the folder, which is the caller's to remove. */
export function bundle(name: FunctionName, extras: Extras = {}): string {
  const folder = bundleSource(entry(name, extras), {
    alias: { "@aws-sdk/credential-provider-node": LAMBDA_CREDENTIALS },
    banner: name === "checkout" ? NO_COMPILED_SCHEMAS : "",
  });
  const { assets }: FunctionSpec = FUNCTIONS[name];
  if (assets) {
    // Standard output may be where CDK prints the template.
    const build = [join(ROOT, "scripts/build.ts"), "types", "console"];
    if (IS_CHECKOUT) execFileSync(process.execPath, build, { stdio: ["ignore", 2, 2] });
    cpSync(assets, join(folder, ASSETS), { recursive: true });
  }
  return folder;
}

/** Bundles any entry module for Lambda. Gives the folder. */
export function bundleSource(contents: string, { alias = {}, banner = "" } = {}): string {
  const { outputFiles, metafile } = buildSync({
    stdin: { contents, resolveDir: ROOT },
    absWorkingDir: ROOT,
    alias: { stockyard: PLUGIN_INTERFACE, "stockyard/client": join(ROOT, "dist/client/index.js"), ...alias },
    outdir: ".",
    write: false,
    metafile: true,
    entryNames: "index",
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node24",
    mainFields: ["module", "main"],
    // Names stay, for stack traces. `keepNames` would restore each one in code that a cold start has to run.
    minifySyntax: true,
    minifyWhitespace: true,
    banner: { js: REQUIRE_BANNER + banner },
    logLevel: "error",
  });
  const folder = mkdtempSync(join(tmpdir(), "stockyard-bundle-"));
  const needed = loadable(metafile);
  for (const file of outputFiles) {
    const name = basename(file.path);
    if (needed.has(name)) writeFileSync(join(folder, name), file.contents);
  }
  return folder;
}

/** esbuild makes a chunk even for an `import()` in code that it has dropped, and the postcodes are one of 6 MB. */
function loadable({ outputs }: Metafile): Set<string> {
  const files = new Set(["index.mjs"]);
  for (const file of files) for (const { path } of outputs[file]?.imports ?? []) files.add(path);
  return files;
}

const bundlesByApp = new WeakMap<object, Map<string, string>>();
const made: string[] = [];

/** A function's bundle, made once for all the stacks of an app, and removed when the process ends. */
export function sharedBundle(app: object, name: FunctionName, extras: Extras): string {
  const bundles = bundlesByApp.get(app) ?? new Map<string, string>();
  const key = JSON.stringify([name, extras]);
  const known = bundles.get(key);
  if (known) return known;
  const folder = bundle(name, extras);
  bundlesByApp.set(app, bundles.set(key, folder));
  if (made.push(folder) === 1) process.once("exit", removeAll);
  return folder;
}

function removeAll(): void {
  for (const folder of made) rmSync(folder, { recursive: true, force: true });
}
