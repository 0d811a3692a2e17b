import { copyFileSync, symlinkSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { afterAll, beforeAll, describe, expect, it } from "vitest";
import { openDataFolder } from "../../packages/apps/local/data-folder.ts";
import { templateOf } from "../deployment/assembly.ts";
import { docText } from "../support/docs.ts";
import { launch, ROOT, scratchFolder, stockyard, whenReady } from "../support/process.ts";
import { openTestShop } from "../support/shop.ts";
import { codeOf, follow, shell } from "./guide.ts";

/** As much of a checkout as the guides use. */
function checkout(whenDone?) {
  const folder = scratchFolder(whenDone);
  symlinkSync(join(ROOT, "bin"), join(folder, "bin"));
  return folder;
}

describe("on one empty shop, a reader can follow the guide", () => {
  const cleanUps = [];
  const whenDone = (cleanUp) => cleanUps.unshift(cleanUp);
  const place = { cwd: "", addresses: {} };
  let url = "";

  beforeAll(async () => {
    // The ERP's guide starts the shop as all the others do, and allows its listener besides.
    const [start] = codeOf("connecting-an-erp", "sh start");
    expect(start).toContain(codeOf("README", "sh start")[0]);
    const [, name, value, flags] = /^(\w+)=(\S+) npm start -- (.*)/.exec(start);
    place.cwd = checkout(whenDone);
    const options = { cwd: place.cwd, env: { [name]: value }, whenDone };
    ({ url } = await whenReady(stockyard(["start", ...flags.split(" "), "--port", "0"], options)));
    place.addresses = { "http://127.0.0.1:3000": url };
  });
  afterAll(() => {
    for (const cleanUp of cleanUps) cleanUp();
  });

  it.each(["first-order", "checkout", "flash-sale"])("%s", (guide) => follow(guide, place));

  it("connecting-an-erp", async () => {
    const [listen] = codeOf("connecting-an-erp", "sh listen");
    const onFreePort = {
      4000: "0",
      '() => console.log("Listening")': 'function () { console.log("Port " + this.address().port); }',
    };
    const erp = shell(listen, { ...place, addresses: onFreePort });
    const [, port] = await erp.printed(/Port (\d+)\n/);
    await follow("connecting-an-erp", { ...place, addresses: { ...place.addresses, ":4000": `:${port}` } });
    const [pushed] = await erp.printed(/^\{"type".*\n/m);
    expect(JSON.parse(pushed)).toMatchObject(JSON.parse(codeOf("connecting-an-erp", "json pushed")[0]));
  });

  it("going-live, with that shop in the place of a deployed one", async () => {
    writeFileSync(join(place.cwd, "outputs.json"), JSON.stringify({ "Stockyard-prod": { ApiUrl: url } }));
    await follow("going-live", place);
  });
});

describe("the guide to upgrading", () => {
  // This shop runs no jobs, so the backup's webhooks call no one.
  it("rehearses on a backup of the last release", async () => {
    const [shop, cwd] = [await openTestShop(), checkout()];
    const folder = openDataFolder(join(cwd, ".stockyard/guides"));
    folder.announce(shop.environment);
    folder.adminToken();
    copyFileSync(join(ROOT, "test/compatibility/backups/0.1.0/shop.jsonl.gz"), join(cwd, "before.jsonl.gz"));
    expect(await follow("upgrading", { cwd })).toMatch(/upgrade is done.*Checked 35 SKUs and 14 orders/s);
  });
});

describe("the commands that need an AWS account", () => {
  const guides = ["going-live", "upgrading"];
  const lines = guides.flatMap((guide) => codeOf(guide, "sh aws")).flatMap((code) => code.split("\n"));

  it("name a stack that synthesizes, and only outputs that it has", () => {
    const text = guides.map((guide) => docText(`docs/guides/${guide}.md`)).join();
    const named = [...text.matchAll(/[(`]output (\w+)/g)]
      .map(([, name]) => name)
      // Only a stack with a user pool has it, and the test of that option looks for it.
      .filter((name) => name !== "UserPoolId");
    expect(named).toContain("ApiUrl");
    for (const [, environment] of text.matchAll(/-c env=(\w+)/g)) {
      expect(Object.keys(templateOf(environment).Outputs)).toEqual(expect.arrayContaining(named));
    }
  });

  it.each([
    ["stockyard", "bin/stockyard.js"],
    ["npx cdk", "node_modules/aws-cdk/bin/cdk"],
  ])("give %s only subcommands and flags that its help lists", async (program, path) => {
    const calls = lines.filter((line) => line.startsWith(program)).map((line) => line.slice(program.length + 1));
    expect(calls).not.toEqual([]);
    for (const [subcommand, uses] of Map.groupBy(calls, (call) => call.split(" ")[0])) {
      const env = { CDK_DISABLE_CLI_TELEMETRY: "true", CDK_DISABLE_VERSION_CHECK: "true" };
      const help = launch(process.execPath, [path, subcommand, "--help"], { env });
      await help.exited;
      const flags = uses.join(" ").match(/(?<= )--?[a-z-]+/g);
      for (const word of [`${program.split(" ").at(-1)} ${subcommand}`, ...flags])
        expect(help.output()).toContain(word);
    }
  });
});
