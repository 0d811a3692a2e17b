// Builds what Node cannot run from source: `node scripts/build.ts [STEP…]`. A step whose inputs are unchanged is skipped.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, globSync, mkdirSync, readFileSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

interface Step {
  inputs: string[];
  output: string;
  run(output: string): Promise<unknown> | unknown;
}

const ROOT = resolve(import.meta.dirname, "..");
const CLIENT = "packages/client/*.*";

const STEPS: Record<string, Step> = {
  types: {
    inputs: ["functions/**/*.ts", "packages/!(client|console)/**/*.ts", "scripts/client/*.ts"],
    output: "packages/client/generated.ts",
    run: async (output) => (await import("./client/write.ts")).writeClient(output),
  },
  client: {
    inputs: [CLIENT],
    output: "dist/client/index.js",
    run: () =>
      execFileSync(process.execPath, [binOf("typescript", "tsc"), "-p", "packages/client"], { stdio: "inherit" }),
  },
  console: {
    inputs: [CLIENT, "packages/console/**/*.*"],
    output: "dist/console/index.html",
    async run() {
      console.error("Building the console…");
      // Whatever mode the caller runs in, this is React's production build.
      process.env.NODE_ENV = "production";
      await (await import("vite")).build({ root: "packages/console", logLevel: "warn", configLoader: "native" });
    },
  },
};

function binOf(name: string, command: string): string {
  const manifest = new URL(import.meta.resolve(`${name}/package.json`));
  return fileURLToPath(new URL(JSON.parse(readFileSync(manifest, "utf8")).bin[command], manifest));
}

function fingerprint(patterns: string[]): string {
  const hash = createHash("sha256");
  for (const path of globSync([...patterns, "package-lock.json", "scripts/build.ts"]).sort()) {
    hash.update(path).update(readFileSync(path));
  }
  return hash.digest("hex");
}

process.chdir(ROOT);
const wanted = process.argv.slice(2);
for (const [name, { inputs, output, run }] of Object.entries(STEPS)) {
  if (wanted.length > 0 && !wanted.includes(name)) continue;
  const stamp = join("dist", `.${name}`);
  const current = fingerprint(inputs);
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === current) continue;
  await run(output);
  mkdirSync("dist", { recursive: true });
  writeFileSync(stamp, current);
}
