import { writeFileSync } from "node:fs";
import { join } from "node:path";
import { describe, expect, it } from "vitest";
import { EVENTUALLY, launch, scratchFolder, stockyard, whenReady } from "../../support/process.ts";
import { CLIENT_ID, startProvider } from "../../support/provider.ts";
import { startReceiver } from "../../support/receiver.ts";

describe("stockyard start", () => {
  it("serves the demo, takes the request it suggests, keeps its data, and leaves no process behind", async () => {
    const data = scratchFolder();
    const first = await whenReady(launch("npm", ["start", "--", "--port", "0", "--data", data]));
    const [, body] = await first.printed(/ -d '(.*)'/);
    expect(first.output().split("Stockyard is ready")[0]).not.toContain('"level"');
    const [, consoleUrl] = await first.printed(/Console: (\S+)/);
    expect(await (await fetch(consoleUrl)).text()).toContain("<title>Stockyard</title>");
    const placed = await first.call("POST", "/v1/orders", JSON.parse(body));
    expect(placed.status).toBe(201);
    const listed = async (service) => (await service.call("GET", "/v1/stocks/2/salable")).body.items;
    await expect.poll(() => listed(first), EVENTUALLY).toContainEqual({ sku: "MUG", quantity: 69, salable: true });

    const rival = stockyard(["start", "--port", "0", "--data", data]);
    expect([await rival.exited, rival.output()]).toEqual([1, expect.stringContaining("is using")]);

    first.signalGroup("SIGINT");
    await first.exited;
    await expect(fetch(`${first.url}/health`)).rejects.toThrow();

    const second = await whenReady(launch("npm", ["start", "--", "--port", "0", "--data", data]));
    expect(second.token).toBe(first.token);
    expect(await second.call("POST", "/v1/orders", JSON.parse(body))).toEqual({ status: 200, body: placed.body });
    await second.call("POST", "/v1/orders/first/cancellations", { id: "c" });
    await expect.poll(() => listed(second), EVENTUALLY).toContainEqual({ sku: "MUG", quantity: 71, salable: true });

    second.child.kill("SIGTERM");
    expect(await second.exited).toBe(0);
    expect(second.signalGroup(0)).toBe(false);
  });

  it("starts empty with the plugins of the config module in its folder and an issuer, and logs JSON", async () => {
    const cwd = scratchFolder();
    // As `npm init` and `cdk init` leave a project: CommonJS, and imports without extensions.
    writeFileSync(join(cwd, "package.json"), '{"type": "commonjs"}');
    writeFileSync(
      join(cwd, "stockyard.config.ts"),
      'import { pairs } from "./pairs"; export default { plugins: [pairs] };',
    );
    writeFileSync(
      join(cwd, "pairs.ts"),
      `import { defineAdjustmentType } from "stockyard";
       enum Size { Pair = 2 }
       export const pairs = defineAdjustmentType({ id: "pairs", label: "Pairs", change: (input) => Size.Pair * input.quantity });`,
    );
    const provider = await startProvider({});
    const signIn = ["--issuer", provider.issuer, "--client-id", CLIENT_ID];
    const service = await whenReady(stockyard(["start", "--port", "0", "--memory", "--empty", ...signIn], { cwd }));
    provider.open(service.url);
    expect((await service.call("POST", "/v1/sign-ins", { redirectUri: service.url })).body.url).toContain(
      provider.issuer,
    );
    expect((await service.call("GET", "/v1/locations")).body.items).toHaveLength(1);
    const adjustment = { id: "a", sku: "SOCK", location: "default", type: "pairs", quantity: 2 };
    expect((await service.call("POST", "/v1/adjustments", adjustment)).body.entries).toMatchObject([{ onHand: 4 }]);
    const [line] = await service.printed(/^\{.*\/v1\/adjustments.*\}$/m);
    expect(JSON.parse(line)).toMatchObject({ level: "INFO", status: 201, requestId: expect.any(String) });
    expect((await service.call("POST", "/v1/counts", "x".repeat(7_000_000))).body.code).toBe("too_large");
    expect((await service.call("GET", `/v1/salable?${"sku=A&".repeat(2000)}`)).body.code).toBe("too_large");
  });

  it("says how to install Java when it is missing and cannot be installed", async () => {
    const bare = scratchFolder();
    const service = stockyard(["start", "--memory"], { env: { PATH: bare } });
    expect([await service.exited, service.output()]).toEqual([
      1,
      expect.stringContaining("apt-get install -y default-jre-headless"),
    ]);
  });

  it.each([
    [["--port", "http"], 64, "A port is a whole number"],
    [["--memory", "--data", "here"], 64, "cannot be used with"],
    [["--issuer", "http://login.example.com", "--client-id", "c"], 64, "must start with https://"],
    [["--issuer", "https://login.example.com"], 64, "needs the id of the client"],
    [["--config", "missing.ts"], 1, "no config module"],
  ])("refuses %j with exit code %i and the cause", async (flags, code, cause) => {
    const service = stockyard(["start", ...flags]);
    expect([await service.exited, service.output()]).toEqual([code, expect.stringContaining(cause)]);
  });
});

describe("stockyard work --table", () => {
  it("says that it has no region, and does not ask the metadata service for one", async () => {
    const standIn = await startReceiver();
    const env = {
      AWS_REGION: undefined,
      AWS_CONFIG_FILE: "/dev/null",
      AWS_SHARED_CREDENTIALS_FILE: "/dev/null",
      AWS_EC2_METADATA_DISABLED: undefined,
      AWS_EC2_METADATA_SERVICE_ENDPOINT: standIn.url,
      AWS_ENDPOINT_URL_DYNAMODB: standIn.url,
    };
    const worker = stockyard(["work", "mail", "--table", "shop"], { env });
    expect([await worker.exited, worker.output()]).toEqual([1, expect.stringContaining("Region is missing")]);
    expect(standIn.requests).toEqual([]);
  });
});
