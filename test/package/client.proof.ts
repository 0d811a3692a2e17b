import { readdirSync } from "node:fs";
import { join } from "node:path";
import { beforeAll, describe, expect, it, onTestFinished } from "vitest";
import { serveHttp } from "#apps/local";
import { build } from "../apps/client/build.ts";
import { ROOT } from "../support/process.ts";
import { ADMIN_TOKEN, openTestShop } from "../support/shop.ts";
import { project } from "./project.ts";

const app = project();

const USE = `
import { createClient, Problem } from "stockyard-client";
declare const process: { env: Record<string, string> };
const client = createClient({ url: process.env.URL!, token: process.env.TOKEN });
// @ts-expect-error
const wrong = () => client.placeOrder({ stock: 1 });
client
  .placeOrder({ stock: 1, lines: [{ sku: "MUG", quantity: 2 }] })
  .catch((error) => console.log(error instanceof Problem && error.code));
`;

beforeAll(async () => {
  build("types", "client");
  const tarball = await app.run("npm", ["pack", join(ROOT, "dist/client"), "--silent"]);
  await app.run("npm", ["init", "--yes"]);
  await app.run("npm", ["install", "--offline", `./${tarball.trim()}`]);
});

describe("the client's own package", () => {
  it("brings no other with it", () => {
    const installed = readdirSync(join(app.folder, "node_modules")).filter((name) => !name.startsWith("."));
    expect(installed).toEqual(["stockyard-client"]);
  });

  it("type-checks and runs as an ES module and as CommonJS, on the machine's own Node", async () => {
    const shop = await openTestShop();
    await shop.count({ MUG: 1 });
    const server = await serveHttp(shop.gateway, 0);
    onTestFinished(server.stop);
    app.write({ "use.mts": USE, "use.cts": USE });
    const tsc = [join(ROOT, "node_modules/.bin/tsc"), "--strict", "--module", "node16", "--target", "es2022"];
    await app.run(process.execPath, [...tsc, "use.mts", "use.cts"]);

    // Before 20.19, Node cannot require an ES module.
    for (const args of [["use.mjs"], ["use.cjs"], ["--no-experimental-require-module", "use.cjs"]]) {
      expect(await app.run("node", args, { URL: server.endpoint, TOKEN: ADMIN_TOKEN })).toBe("insufficient_stock\n");
    }
  });
});
