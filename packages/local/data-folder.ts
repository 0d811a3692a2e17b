import { existsSync, mkdirSync, readFileSync, renameSync, rmSync, writeFileSync } from "node:fs";
import { join, resolve } from "node:path";
import { newSecret } from "#access";
import type { CheckpointStore } from "./stream-source.ts";

/** Where a local shop keeps what must survive a restart. */
export interface DataFolder {
  path: string;
  checkpoints: CheckpointStore;
  /** The table has only the token's hash, so the token that each start prints is kept here. */
  adminToken(): string;
  close(): void;
}

export function openDataFolder(name: string): DataFolder {
  const path = resolve(name);
  mkdirSync(path, { recursive: true });
  const read = (file: string): string | undefined =>
    existsSync(join(path, file)) ? readFileSync(join(path, file), "utf8") : undefined;
  const write = (file: string, content: string): string => {
    // Renaming is atomic, so a kill never leaves half a file.
    writeFileSync(join(path, `${file}.new`), content, { mode: 0o600 });
    renameSync(join(path, `${file}.new`), join(path, file));
    return content;
  };

  const holder = Number(read("pid"));
  if (holder > 0 && holder !== process.pid && isRunning(holder)) {
    throw new Error(
      `Process ${holder} is using ${path}. Stop it, or delete ${join(path, "pid")} if it is not Stockyard.`,
    );
  }
  write("pid", String(process.pid));
  return {
    path,
    checkpoints: {
      read: () => JSON.parse(read("stream.json") ?? "{}"),
      write: (checkpoints) => write("stream.json", JSON.stringify(checkpoints)),
    },
    adminToken: () => read("admin-token")?.trim() ?? write("admin-token", newSecret()),
    close: () => rmSync(join(path, "pid"), { force: true }),
  };
}

function isRunning(pid: number): boolean {
  try {
    process.kill(pid, 0);
    // A killed process that no one has reaped yet still takes signals.
    const stat = `/proc/${pid}/stat`;
    return !existsSync(stat) || !/\) Z /.test(readFileSync(stat, "utf8"));
  } catch {
    return false;
  }
}
