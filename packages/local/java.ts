import { spawnSync } from "node:child_process";

const OLDEST_JAVA = 17;
const APT_PACKAGE = "default-jre-headless";

const INSTALLERS = [
  { tool: "apt-get", command: `sudo apt-get install -y ${APT_PACKAGE}` },
  { tool: "dnf", command: "sudo dnf install -y java-latest-openjdk-headless" },
  { tool: "brew", command: "brew install --cask temurin" },
];

function has(tool: string): boolean {
  return spawnSync(tool, ["--version"]).status === 0;
}

function hasJava(): boolean {
  const banner = spawnSync("java", ["-version"], { encoding: "utf8" }).stderr ?? "";
  return Number(/version "(\d+)/.exec(banner)?.[1]) >= OLDEST_JAVA;
}

/** DynamoDB Local runs on Java. Installs it where that needs no one's password, and otherwise says how to. */
export function ensureJava(): void {
  if (hasJava()) return;
  if (process.getuid?.() === 0 && has("apt-get")) {
    console.error("Installing Java for DynamoDB Local…");
    const options = { stdio: "inherit", env: { ...process.env, DEBIAN_FRONTEND: "noninteractive" } } as const;
    spawnSync("apt-get", ["update", "-qq"], options);
    spawnSync("apt-get", ["install", "-y", "-qq", APT_PACKAGE], options);
    if (hasJava()) return;
  }
  const { command } = INSTALLERS.find(({ tool }) => has(tool)) ?? INSTALLERS[0] ?? {};
  throw new Error(`DynamoDB Local needs Java ${OLDEST_JAVA} or later. Install it with:\n\n  ${command}\n`);
}
