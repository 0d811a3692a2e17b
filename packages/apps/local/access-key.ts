// DynamoDB Local listens on every address and checks no signature. But it keeps a database for each access key, in a
// file that is named by the key. So a shop whose key is secret is out of reach of the network.
import { randomBytes } from "node:crypto";
import { existsSync, readdirSync, renameSync, rmSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";

export const LOCAL_REGION = "us-east-1";

/** Every folder had this key up to release 0.1.0. */
const PUBLIC_KEY = "stockyard";
const SECRET_KEY = /^[0-9a-f]{40}$/;
const SUFFIX = `_${LOCAL_REGION}.db`;

/** DynamoDB Local takes only letters and digits, and a file system may ignore their case. */
export function newAccessKey(): string {
  return randomBytes(20).toString("hex");
}

/** A new key for a folder that has none on file. It would open an empty shop beside one whose key was lost. */
export function firstAccessKey(folder: string, keyFile: string): string {
  const lost = readdirSync(folder).find((name) => SECRET_KEY.test(name.replace(SUFFIX, "")) && name.endsWith(SUFFIX));
  if (!lost) return newAccessKey();
  throw new Error(`${keyFile} is missing. Put in it the part before "_" of the name of the shop's .db file.`);
}

/**
 * Moves the database of the public key, if there is one, to `key`. The key is on file by now and the move is one
 * rename, so a start after a crash finds the shop under one name or the other.
 */
export function carryOver(folder: string, key: string, keyFile: string): void {
  if (!SECRET_KEY.test(key)) throw new Error(`${keyFile} must hold an access key of 40 hexadecimal digits.`);
  const [before, after] = [join(folder, PUBLIC_KEY + SUFFIX), join(folder, key + SUFFIX)];
  // Anyone can have DynamoDB Local make the public key's file anew, so it never replaces the shop's.
  if (existsSync(after) || !existsSync(before)) return;
  settle(before);
  renameSync(before, after);
}

/** A kill can leave half a transaction, which only a journal of the same name undoes. SQLite does so on its first read. */
function settle(path: string): void {
  using database = new DatabaseSync(path);
  database.exec("BEGIN EXCLUSIVE; SELECT count(*) FROM sqlite_master; COMMIT");
  rmSync(`${path}-journal`, { force: true });
}
