// Builds what Node cannot run from source: `node scripts/build.ts [STEP…]`. A step whose inputs are unchanged is skipped.
import { execFileSync } from "node:child_process";
import { createHash } from "node:crypto";
import { existsSync, globSync, mkdirSync, readFileSync, rmSync, writeFileSync } from "node:fs";
import { delimiter, dirname, join, resolve } from "node:path";
import { fileURLToPath } from "node:url";

interface Step {
  inputs: string[];
  output: string;
  run(output: string): Promise<unknown> | unknown;
}

const ROOT = resolve(import.meta.dirname, "..");
const SERVICE = ["functions/**/*.ts", "packages/!(apps)/**/*.ts", "packages/apps/!(client|console)/**/*.ts"];
const CLIENT = "packages/apps/client/*.*";

const STEPS: Record<string, Step> = {
  types: {
    inputs: [...SERVICE, "scripts/client/*.ts"],
    output: "packages/apps/client/generated.ts",
    run: async (output) => (await import("./client/write.ts")).writeClient(output),
  },
  client: {
    inputs: [CLIENT, "scripts/client/package.ts", "package.json", "docs/client.md"],
    output: "dist/client/package.json",
    async run(output) {
      rmSync(dirname(output), { recursive: true, force: true });
      compile("packages/apps/client");
      (await import("./client/package.ts")).makePackage(dirname(output));
    },
  },
  console: {
    inputs: [CLIENT, "packages/apps/console/**/*.*"],
    output: "dist/console/index.html",
    async run() {
      console.error("Building the console…");
      // Whatever mode the caller runs in, this is React's production build.
      process.env.NODE_ENV = "production";
      await (await import("vite")).build({ root: "packages/apps/console", logLevel: "warn", configLoader: "native" });
    },
  },
  library: {
    inputs: [...SERVICE, CLIENT, "infra/*.ts", "tsconfig*.json"],
    output: "dist/lib/package.json",
    run(output) {
      rmSync(dirname(output), { recursive: true, force: true });
      compile("tsconfig.package.json");
      // The nearest package.json says what `#name` is.
      const scope = { type: "module", sideEffects: false, imports: { "#*": "./packages/*/index.js" } };
      writeFileSync(output, JSON.stringify(scope, null, 2));
    },
  },
  stacks: {
    inputs: [...SERVICE, "infra/*.ts", "cdk.json", "scripts/synth.js", "stockyard.config.*", "dist/console/index.html"],
    output: "cdk.out/all/manifest.json",
    run() {
      console.error("Synthesizing the stacks…");
      const env = { ...process.env, PATH: join(ROOT, "node_modules/.bin") + delimiter + process.env.PATH };
      execFileSync(process.execPath, ["scripts/synth.js"], { stdio: "inherit", env });
    },
  },
};

function compile(project: string): void {
  execFileSync(process.execPath, [binOf("typescript", "tsc"), "-p", project], { stdio: "inherit" });
}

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
const wanted = process.argv.length > 2 ? process.argv.slice(2) : ["types", "client", "console"];
for (const [name, { inputs, output, run }] of Object.entries(STEPS)) {
  if (!wanted.includes(name)) continue;
  const stamp = join("dist", `.${name}`);
  const current = fingerprint(inputs);
  if (existsSync(output) && existsSync(stamp) && readFileSync(stamp, "utf8") === current) continue;
  await run(output);
  mkdirSync("dist", { recursive: true });
  writeFileSync(stamp, current);
}
