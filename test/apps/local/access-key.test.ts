import { cpSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { DatabaseSync } from "node:sqlite";
import { DynamoDBClient, ListTablesCommand } from "@aws-sdk/client-dynamodb";
import { DynamoDBStreamsClient, ListStreamsCommand } from "@aws-sdk/client-dynamodb-streams";
import { describe, expect, it } from "vitest";
import { emulate, runningEnvironment, startDynamoDb, startS3, startSqs } from "#apps/local";
import { awsOptions } from "#platform/shop";
import { openDataFolder } from "../../../packages/apps/local/data-folder.ts";
import { scratchFolder, stockyard, whenReady } from "../../support/process.ts";

const PUBLIC_FILE = "stockyard_us-east-1.db";

/** A folder as release 0.1.0 left it: under the access key `stockyard`, with a location `east`. */
async function folderWithPublicKey() {
  const folder = scratchFolder();
  const [dynamoDb, sqs, s3] = await Promise.all([startDynamoDb(folder), startSqs(folder), startS3(folder)]);
  const endpoints = { dynamoDb: dynamoDb.endpoint, sqs: sqs.endpoint, s3: s3.endpoint };
  const log = { info() {}, warn() {}, error: console.error };
  const { gateway } = await emulate({ name: "stockyard", endpoints, adminToken: "old", config: {}, log });
  const headers = { authorization: "Bearer old" };
  await gateway({ method: "PUT", url: "/v1/locations/east", headers, body: Buffer.from('{"name": "East"}') });
  await gateway({ method: "GET", url: "/health", headers });
  await Promise.all([dynamoDb.stop(), sqs.stop(), s3.stop()]);
  return folder;
}

function writeNote(path, note) {
  using database = new DatabaseSync(path);
  database.exec(`CREATE TABLE notes (note); INSERT INTO notes VALUES ('${note}')`);
}

function notesUnderKey(folder) {
  using database = new DatabaseSync(join(folder, `${openDataFolder(folder).accessKey()}_us-east-1.db`));
  return database
    .prepare("SELECT note FROM notes")
    .all()
    .map(({ note }) => note);
}

describe("a data folder's access key", () => {
  it("takes an older folder's shop out of the public key's reach, and other commands still find it", async () => {
    const data = await folderWithPublicKey();
    expect(existsSync(join(data, PUBLIC_FILE))).toBe(true);
    const service = await whenReady(stockyard(["start", "--port", "0", "--data", data]));
    expect((await service.call("GET", "/v1/locations/east")).body.name).toBe("East");
    const audit = stockyard(["audit", "--data", data]);
    expect(await audit.exited, audit.output()).toBe(0);

    const environment = runningEnvironment(data);
    const asPublic = awsOptions({ ...environment, AWS_ACCESS_KEY_ID: "stockyard" }, "DYNAMODB");
    expect((await new DynamoDBClient(asPublic).send(new ListTablesCommand())).TableNames).toEqual([]);
    expect((await new DynamoDBStreamsClient(asPublic).send(new ListStreamsCommand())).Streams).toEqual([]);

    const key = readFileSync(join(data, "access-key"), "utf8");
    const { body: upload } = await service.call("POST", "/v1/uploads", { size: 1 });
    expect(upload.url).toContain("X-Amz-Credential");
    expect(upload.url + service.output()).not.toContain(key);
    expect(statSync(join(data, "access-key")).mode & 0o077).toBe(0);
  });

  it("is each folder's own, and stays the same", () => {
    const [one, other] = [scratchFolder(), scratchFolder()];
    const keys = [one, other, one].map((folder) => openDataFolder(folder).accessKey());
    expect(keys[0]).toBe(keys[2]);
    expect(keys[0]).not.toBe(keys[1]);
  });

  it.each(["access-key.new", "access-key"])("carries a shop over after a crash that left only %s", (name) => {
    const folder = scratchFolder();
    writeNote(join(folder, PUBLIC_FILE), "shop");
    writeFileSync(join(folder, name), "a".repeat(name === "access-key" ? 40 : 7));
    expect(notesUnderKey(folder)).toEqual(["shop"]);
    expect(existsSync(join(folder, PUBLIC_FILE))).toBe(false);
  });

  it("undoes half a transaction that a kill left under the public key", () => {
    const [running, killed] = [scratchFolder(), scratchFolder()];
    writeNote(join(running, PUBLIC_FILE), "committed");
    using database = new DatabaseSync(join(running, PUBLIC_FILE));
    // With so small a cache, the changes spill into the file before the commit.
    database.exec("PRAGMA cache_size = 1; BEGIN; UPDATE notes SET note = 'half'");
    for (let rows = 0; rows < 50; rows++) database.exec("INSERT INTO notes VALUES (zeroblob(8000))");
    cpSync(running, killed, { recursive: true });
    expect(readFileSync(join(killed, PUBLIC_FILE), "latin1")).toContain("half");
    expect(notesUnderKey(killed)).toEqual(["committed"]);
    expect(readdirSync(killed).filter((name) => name.endsWith("-journal"))).toEqual([]);
  });

  it("keeps the shop when the public key's file is made anew, and opens no empty one when the key is lost", () => {
    const folder = scratchFolder();
    writeNote(join(folder, PUBLIC_FILE), "shop");
    openDataFolder(folder).accessKey();
    writeNote(join(folder, PUBLIC_FILE), "stranger");
    expect(notesUnderKey(folder)).toEqual(["shop"]);
    writeFileSync(join(folder, "access-key"), "");
    expect(() => notesUnderKey(folder)).toThrow("40 hexadecimal digits");
    rmSync(join(folder, "access-key"));
    expect(() => notesUnderKey(folder)).toThrow("access-key is missing");
  });
});
