import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { ASSETS, bundle } from "../../infra/bundle.ts";
import { sampleEvent } from "../support/events.ts";
import { launch, ROOT, scratchFolder } from "../support/process.ts";
import { startReceiver } from "../support/receiver.ts";
import { openTestShop } from "../support/shop.ts";

/** Invokes a function's bundle once, in a process of its own that can see no node_modules. */
async function invokeBundle(name, event, { env, configModule }) {
  const folder = bundle(name, configModule);
  onTestFinished(() => rmSync(folder, { recursive: true }));
  const script = `
    const { handler } = await import("${pathToFileURL(join(folder, "index.mjs"))}");
    const context = { awsRequestId: "r", getRemainingTimeInMillis: () => 60000 };
    console.log("RESULT", JSON.stringify(await handler(${JSON.stringify(event)}, context)));
    process.exit();`;
  const [, result] = await launch(process.execPath, ["--input-type=module", "-e", script], {
    env,
    cwd: folder,
  }).printed(/RESULT (.*)\n/);
  return JSON.parse(result);
}

describe("a function's bundle", () => {
  it("checks out with the plugins of the config module", async () => {
    const shop = await openTestShop();
    await shop.count({ MUG: 2 });
    const configModule = join(scratchFolder(), "stockyard.config.ts");
    writeFileSync(
      configModule,
      `import { defineWithholder, ONE } from ${JSON.stringify(join(ROOT, "packages/sdk/index.ts"))};
       export default { plugins: [defineWithholder({ id: "one", label: "One", withhold: () => ONE })] };`,
    );
    const answer = await invokeBundle("checkout", sampleEvent("api-gateway/place-order"), {
      env: shop.environment,
      configModule,
    });
    expect(JSON.parse(answer.body)).toMatchObject({ code: "insufficient_stock", errors: [{ salable: 1 }] });
  });

  it("serves the console from its own folder", async () => {
    const event = { ...sampleEvent("api-gateway/salable"), rawPath: "/console/orders" };
    const answer = await invokeBundle("console", event, { env: { STOCKYARD_ASSETS: ASSETS } });
    expect(answer).toMatchObject({ statusCode: 200, body: expect.stringContaining("/console/assets/index-") });
  });

  it("sets a shop up with the admin token from Secrets Manager", async () => {
    const shop = await openTestShop();
    const secretsManager = await startReceiver(() => ({ body: { SecretString: "from-the-vault" } }));
    const env = {
      ...shop.environment,
      STOCKYARD_ADMIN_TOKEN: undefined,
      STOCKYARD_ADMIN_SECRET: "the-secret-arn",
      AWS_ENDPOINT_URL_SECRETS_MANAGER: secretsManager.url,
    };
    await invokeBundle("setup", {}, { env });
    expect(JSON.parse(secretsManager.requests[0].body)).toEqual({ SecretId: "the-secret-arn" });
    expect((await shop.call("GET", "/v1/stocks", undefined, { token: "from-the-vault" })).status).toBe(200);
    expect((await shop.call("GET", "/v1/stocks")).status).toBe(401);
  });
});
