// Installs the dependencies if any is missing or out of date. It runs before they exist, on Node 20 or later.
// A shell remembers where it found `node`, so what needs the installed Node 24 must run in another.
import { spawnSync } from "node:child_process";
import { existsSync, readFileSync } from "node:fs";
import { fileURLToPath } from "node:url";

const root = new URL("..", import.meta.url);

function packagesIn(lockFile) {
  const url = new URL(lockFile, root);
  return existsSync(url) ? JSON.parse(readFileSync(url, "utf8")).packages : {};
}

const installed = packagesIn("node_modules/.package-lock.json");
const isComplete = Object.entries(packagesIn("package-lock.json")).every(
  ([path, { version, optional }]) => path === "" || optional || installed[path]?.version === version,
);

if (!isComplete) {
  console.error("Installing dependencies…");
  // The variable spares `prepare` the building of the package, which a checkout does not run.
  const options = { cwd: fileURLToPath(root), stdio: "inherit", env: { ...process.env, STOCKYARD_SETUP: "1" } };
  process.exit(spawnSync("npm", ["ci", "--include=dev"], options).status ?? 1);
}
