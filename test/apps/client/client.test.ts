import { stripTypeScriptTypes } from "node:module";
import { describe, expect, it, onTestFinished } from "vitest";
import { serveHttp } from "#apps/local";
import { routes } from "../../../functions/api/index.ts";
import { docExample } from "../../support/docs.ts";
import { ODD_IDS } from "../../support/order-ids.ts";
import { launch } from "../../support/process.ts";
import { startReceiver } from "../../support/receiver.ts";
import { ADMIN_TOKEN, each, manySkus, openTestShop } from "../../support/shop.ts";
import { build } from "./build.ts";

build("types", "client");
const { createClient, Problem, Unreachable } = await import("stockyard/client");

async function servedShop(options = {}) {
  const shop = await openTestShop();
  const { endpoint: url, stop } = await serveHttp(shop.gateway, 0);
  onTestFinished(stop);
  return { shop, url, client: createClient({ url, token: ADMIN_TOKEN, ...options }) };
}

/** A fetch whose first request arrives, and whose answer does not. */
function losingFirstAnswer() {
  let calls = 0;
  return async (...args) => {
    const response = await fetch(...args);
    if (calls++ === 0) throw new TypeError("fetch failed");
    return response;
  };
}

const json = { headers: { "content-type": "application/json" }, body: { id: "1" } };

describe("the client", () => {
  it("has a method for every route", () => {
    expect(Object.keys(createClient({ url: "" })).sort()).toEqual(routes.map(({ name }) => name).sort());
  });

  it("saves set-up on a precondition, also when an answer is lost, and asks for availability with a key alone", async () => {
    const { url, client } = await servedShop();
    const { etag: ifMatch } = await client.getLocation("default");
    const unlucky = createClient({ url, token: ADMIN_TOKEN, fetch: losingFirstAnswer() });
    expect(await unlucky.putLocation("default", { name: "Leeds", ifMatch })).toMatchObject({ name: "Leeds" });
    await expect(client.putLocation("default", { name: "York", ifMatch })).rejects.toMatchObject({
      code: "stale_version",
    });

    const { token: key } = await client.createToken({ name: "Page", scopes: ["availability:read"] });
    const { items } = await createClient({ url }).getAvailability({ key, channel: "base", sku: ["MUG"] });
    expect(items).toEqual([{ sku: "MUG", salable: false }]);
  });

  it("runs its page's example", async () => {
    const { url } = await servedShop();
    const code = stripTypeScriptTypes(docExample("docs/client.md", "createClient"));
    const env = { STOCKYARD_URL: url, STOCKYARD_TOKEN: ADMIN_TOKEN };
    const example = launch(process.execPath, ["--input-type=module", "--eval", code], { env });
    await example.exited;
    expect(example.output()).toBe("count 5\nsell -2\nMUG: 4 ordered, 3 salable\n");
  });

  it("goes through every page of a list, and keeps odd names whole in paths and queries", async () => {
    const { shop, client } = await servedShop();
    const skus = [...manySkus(4), "a/b #1+2&c=%20,é"];
    await client.putLocation("é & co+", { name: "Odd" });
    await shop.count(each(skus, { "é & co+": 1 }));
    const query = { location: "é & co+", limit: 2 };
    expect((await client.listLevels(query)).items).toHaveLength(2);
    const levels = await Array.fromAsync(client.listLevels(query));
    expect(levels.map(({ sku }) => sku).sort()).toEqual(skus.toSorted());
    expect((await client.getSalable({ stock: 1, sku: skus })).items.map(({ sku }) => sku)).toEqual(skus);
  });

  it("addresses an order by any id", async () => {
    const { shop, client } = await servedShop();
    await shop.count({ MUG: 20 });
    for (const id of ODD_IDS) {
      await client.placeOrder({ id, stock: 1, lines: [{ sku: "MUG", quantity: 1 }] });
      expect(await client.recommendOrderRouting(id, { algorithm: "priority" })).toMatchObject({ shippable: true });
      await client.shipOrder(id);
      expect(await client.getOrder(id)).toMatchObject({ id: String(id), status: "shipped" });
    }
  });

  it("sends a file's bytes, and gives a file's response", async () => {
    const { client } = await servedShop();
    const csv = "source_code,sku,status,quantity\r\ndefault,TÉ,1,4\r\n";
    expect(await client.startImport(new Blob([csv]), { wait: true })).toMatchObject({ state: "done", created: 1 });
    expect(await (await client.exportLevels({ location: "default" })).text()).toContain("default,TÉ,1,4");
  });

  it("throws a refusal as a problem with its code, fields and request id", async () => {
    const { client } = await servedShop();
    const error = await client.adjust({ sku: "MUG", location: "mars", type: "new", quantity: 1 }).catch((e) => e);
    expect(error).toBeInstanceOf(Problem);
    expect(error).toMatchObject({ status: 422, code: "invalid", errors: [{ path: "location" }] });
    expect(error.requestId).toMatch(/\w/);
  });

  it("books a command once when its answer is lost", async () => {
    const { shop, client } = await servedShop({ fetch: losingFirstAnswer() });
    await client.adjust({ sku: "MUG", location: "default", type: "increase", quantity: 3 });
    expect(await shop.onHand("MUG")).toEqual({ default: 3 });
  });

  it("takes a deletion whose answer was lost as done", async () => {
    const { shop, client } = await servedShop({ fetch: losingFirstAnswer() });
    await shop.ok("PUT", "/v1/channels/app", { stock: 1 });
    await expect(client.deleteChannel("app")).resolves.toBeUndefined();
    await expect(client.deleteChannel("app")).rejects.toMatchObject({ code: "not_found" });
  });

  it("does not take a deletion that was only throttled as done", async () => {
    const { url, requests } = await startReceiver(() => ({ status: requests.length === 1 ? 429 : 404 }));
    await expect(createClient({ url }).deleteChannel("app")).rejects.toMatchObject({ status: 404 });
  });

  it("does not repeat a call without an id whose outcome is unknown", async () => {
    const { url, requests } = await startReceiver(() => ({ status: 504, body: "Gateway Timeout" }));
    await expect(createClient({ url }).claimJobs("q")).rejects.toMatchObject({ status: 504, code: "unexpected" });
    await expect(createClient({ url, fetch: losingFirstAnswer() }).claimJobs("q")).rejects.toThrow(Unreachable);
    expect(requests).toHaveLength(2);
  });

  it.each([{ status: 503, headers: { "retry-after": "0" } }, { status: 429 }])(
    "repeats any call that was turned away with $status",
    async (refusal) => {
      const { url, requests } = await startReceiver(() => (requests.length === 1 ? refusal : json));
      expect(await createClient({ url }).retryJob("1")).toEqual({ id: "1" });
    },
  );

  it("gives up on a silent server after its retries, with the id to go on with", async () => {
    const sent = [];
    const silent = (_url, { body, signal }) => {
      sent.push(JSON.parse(body).id);
      return new Promise((_, reject) => signal.addEventListener("abort", () => reject(signal.reason)));
    };
    const client = createClient({ url: "http://127.0.0.1", fetch: silent, retries: 1, timeoutMs: 1 });
    const error = await client.shipOrder("1").catch((e) => e);
    expect(error).toBeInstanceOf(Unreachable);
    expect(sent).toEqual([error.commandId, error.commandId]);
  });

  it("stops waiting to try again when it is aborted", async () => {
    const abort = new AbortController();
    const { url, requests } = await startReceiver(() => {
      setTimeout(() => abort.abort(new Error("Enough")), 50);
      return { status: 503, headers: { "retry-after": "25" } };
    });
    await expect(createClient({ url }).getOrder("1", { signal: abort.signal })).rejects.toThrow("Enough");
    expect(requests).toHaveLength(1);
  });

  it.each(["", "..", "1/fulfillments"])("refuses the id %j, which would reach another route", async (id) => {
    const { url, requests } = await startReceiver();
    await expect(createClient({ url }).getLocation(id)).rejects.toThrow("code must not be empty");
    expect(requests).toEqual([]);
  });
});
