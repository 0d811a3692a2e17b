import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import type { Environment } from "#platform/shop";
import { newSecret } from "#services/access";
import { carryOver, firstAccessKey } from "./access-key.ts";
import type { CheckpointStore } from "./stream-source.ts";

const RUNNING = "running.json";
const ADMIN_TOKEN = "admin-token";

/** Where a local shop keeps what must survive a restart. */
export interface DataFolder {
  path: string;
  checkpoints: CheckpointStore;
  /** The table has only the token's hash, so the token that each start prints is kept here. */
  adminToken(): string;
  /** Without it, the integrations' secrets in the table could not be read after a restart. */
  encryptionKey(): string;
  /** The secret under which DynamoDB Local keeps this shop. Ask before it starts, since an older folder's file is renamed. */
  accessKey(): string;
  /** Tells other commands, such as `stockyard work`, where the servers are. */
  announce(environment: Environment): void;
  close(): void;
}

interface Running {
  pid: number;
  environment?: Environment;
}

function read(path: string): string | undefined {
  return existsSync(path) ? readFileSync(path, "utf8") : undefined;
}

/** Renaming is atomic, so a kill never leaves half a file. */
function write(path: string, content: string, { flush = false } = {}): string {
  writeFileSync(`${path}.new`, content, { mode: 0o600, flush });
  renameSync(`${path}.new`, path);
  return content;
}

function keptSecret(path: string, make = newSecret): string {
  return read(path)?.trim() ?? write(path, make(), { flush: true });
}

function runningIn(folder: string): Running | undefined {
  const running: Running | undefined = JSON.parse(read(join(folder, RUNNING)) ?? "null") ?? undefined;
  return running && running.pid !== process.pid && isAlive(running.pid) ? running : undefined;
}

function isAlive(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process that no one has reaped yet still takes signals.
    return !/\) Z /.test(read(`/proc/${pid}/stat`) ?? "");
  } catch {
    return false;
  }
}

export function openDataFolder(name: string): DataFolder {
  const path = resolve(name);
  const file = (fileName: string): string => join(path, fileName);
  // The name of the database's file gives the access key away to whoever may list the folder.
  mkdirSync(path, { recursive: true, mode: 0o700 });
  const holder = runningIn(path);
  if (holder) {
    throw new Error(
      `Process ${holder.pid} is using ${path}. Stop it, or delete ${file(RUNNING)} if it is not Stockyard.`,
    );
  }
  const announce = (environment?: Environment): string =>
    write(file(RUNNING), JSON.stringify({ pid: process.pid, environment }));
  announce();
  return {
    path,
    checkpoints: {
      read: () => JSON.parse(read(file("stream.json")) ?? "{}"),
      write: (checkpoints) => write(file("stream.json"), JSON.stringify(checkpoints)),
    },
    adminToken: () => keptSecret(file(ADMIN_TOKEN)),
    encryptionKey: () => keptSecret(file("encryption-key")),
    accessKey() {
      const keyFile = file("access-key");
      const key = keptSecret(keyFile, () => firstAccessKey(path, keyFile));
      carryOver(path, key, keyFile);
      return key;
    },
    announce,
    close: () => rmSync(file(RUNNING), { force: true }),
  };
}

/** How to reach the shop that is being served from a data folder. */
export function runningEnvironment(folder: string): Environment {
  const environment = runningIn(folder)?.environment;
  if (environment) return environment;
  throw new Error(
    `No shop is running from ${resolve(folder)}. Start one, give its folder with --data, or name a deployed table with --table.`,
  );
}

/** The API that is being served from a data folder, if one is, and the admin token if the folder keeps it. */
export function runningApi(folder: string): { url: string; token?: string } | undefined {
  const url = runningIn(folder)?.environment?.STOCKYARD_URL;
  return url === undefined ? undefined : { url, token: read(join(folder, ADMIN_TOKEN))?.trim() };
}
