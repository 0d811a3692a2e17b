import { execFileSync } from "node:child_process";
import { cpSync, mkdtempSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { buildSync } from "esbuild";
import { FUNCTIONS, type FunctionName, type FunctionSpec } from "./topology.ts";

const ROOT = resolve(import.meta.dirname, "..");

/** Where a function's assets are, from the folder that Lambda runs it in. */
export const ASSETS = "assets";

function entry(name: FunctionName, configModule: string | undefined): string {
  const config = configModule ? `import config from ${JSON.stringify(resolve(configModule))};` : "const config = {};";
  return `
    import { createHandler } from "./functions/${name}/index.ts";
    ${config}
    export const handler = createHandler({ environment: process.env, config });`;
}

/** Bundles a function with the user's config module, and with the SDK that it was tested on. Gives the folder. */
export function bundle(name: FunctionName, configModule?: string): string {
  const outdir = mkdtempSync(join(tmpdir(), `stockyard-${name}-`));
  buildSync({
    stdin: { contents: entry(name, configModule), resolveDir: ROOT },
    outdir,
    entryNames: "index",
    outExtension: { ".js": ".mjs" },
    bundle: true,
    splitting: true,
    format: "esm",
    platform: "node",
    target: "node24",
    mainFields: ["module", "main"],
    minify: true,
    keepNames: true,
    // Some dependencies are CommonJS and require Node's own modules.
    banner: {
      js: 'import { createRequire as __createRequire } from "node:module"; const require = __createRequire(import.meta.url);',
    },
    logLevel: "error",
  });
  const { assets }: FunctionSpec = FUNCTIONS[name];
  if (assets) {
    // Standard output may be where CDK prints the template.
    execFileSync(process.execPath, [join(ROOT, "scripts/build.ts")], { stdio: ["ignore", 2, 2] });
    cpSync(assets, join(outdir, ASSETS), { recursive: true });
  }
  return outdir;
}
