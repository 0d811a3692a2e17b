import { rmSync, writeFileSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { describe, expect, it, onTestFinished } from "vitest";
import { bundle } from "../../infra/bundle.ts";
import { sampleEvent } from "../support/events.ts";
import { launch, ROOT, scratchFolder } from "../support/process.ts";
import { openTestShop } from "../support/shop.ts";

/** Invokes a function's bundle once, in a process of its own that can see no node_modules. */
async function invokeBundle(name, event, { env, ...extras }) {
  const folder = bundle(name, extras);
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
  it("checks out with the plugins of a config module that is in no project", async () => {
    const shop = await openTestShop();
    await shop.count({ MUG: 2 });
    const configModule = join(scratchFolder(), "stockyard.config.ts");
    writeFileSync(
      configModule,
      `import { defineWithholder, ONE } from "stockyard";
       export default { plugins: [defineWithholder({ id: "one", label: "One", withhold: () => ONE })] };`,
    );
    const answer = await invokeBundle("checkout", sampleEvent("api-gateway/place-order"), {
      env: shop.environment,
      configModule,
    });
    expect(JSON.parse(answer.body)).toMatchObject({ code: "insufficient_stock", errors: [{ salable: 1 }] });
  });

  it("lets a listed origin read checkout's answer", async () => {
    const origin = "https://shop.example.com";
    const env = { ...(await openTestShop()).environment, STOCKYARD_CORS_ORIGINS: origin };
    const event = sampleEvent("api-gateway/salable");
    const sent = { ...event, headers: { ...event.headers, origin } };
    expect(await invokeBundle("checkout", sent, { env, hasOrigins: true })).toMatchObject({
      statusCode: 200,
      headers: { "access-control-allow-origin": origin },
    });
  });

  it("gives a plugin's own AWS client the role's credentials", async () => {
    const { environment } = await openTestShop();
    const configModule = join(scratchFolder(), "stockyard.config.ts");
    writeFileSync(
      configModule,
      `import { SQSClient } from ${JSON.stringify(join(ROOT, "node_modules/@aws-sdk/client-sqs/dist-es/index.js"))};
       console.log("RESULT", JSON.stringify(await new SQSClient({}).config.credentials()));
       export default {};`,
    );
    const env = { ...environment, AWS_SESSION_TOKEN: "of-the-role" };
    expect(await invokeBundle("checkout", sampleEvent("api-gateway/place-order"), { env, configModule })).toMatchObject(
      {
        accessKeyId: environment.AWS_ACCESS_KEY_ID,
        sessionToken: "of-the-role",
      },
    );
  });
});
