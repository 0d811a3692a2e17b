import { cpSync, globSync, readFileSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { buildSync } from "esbuild";

const ES_MODULE = "./index.js";

/** Makes the folder of the compiled client a package of its own, which CommonJS can load on any Node 20. */
export function makePackage(folder: string): void {
  const commonJs = join(folder, "cjs");
  const entryPoints = [join(folder, ES_MODULE)];
  buildSync({ entryPoints, outdir: commonJs, bundle: true, format: "cjs", platform: "node", target: "es2022" });
  // TypeScript takes declarations for CommonJS only where the nearest package.json says so.
  for (const name of globSync("*.d.ts", { cwd: folder })) cpSync(join(folder, name), join(commonJs, name));
  writeManifest(commonJs, { type: "commonjs" });

  // The manual's links lead to pages that this package lacks.
  writeFileSync(join(folder, "README.md"), readFileSync("docs/client.md", "utf8").replace(/\[(.+?)\]\(.+?\)/g, "$1"));
  const { version, license, private: isPrivate } = JSON.parse(readFileSync("package.json", "utf8"));
  writeManifest(folder, {
    name: "stockyard-client",
    version,
    description: "The typed client of Stockyard's API, with no dependencies",
    license,
    private: isPrivate,
    type: "module",
    sideEffects: false,
    engines: { node: ">=20.3" },
    main: "./cjs/index.js",
    exports: {
      // A Node that can require an ES module gets that, so that there is one class `Problem` however it is loaded.
      ".": { "module-sync": ES_MODULE, import: ES_MODULE, require: "./cjs/index.js" },
      "./package.json": "./package.json",
    },
  });
}

function writeManifest(folder: string, manifest: object): void {
  writeFileSync(join(folder, "package.json"), `${JSON.stringify(manifest, null, 2)}\n`);
}
