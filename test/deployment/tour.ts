// Each stop takes a biller (test/commerce/billing/biller.ts) through one part of the product, and checks what comes of it.
import { randomUUID } from "node:crypto";
import { SendMessageCommand, SQSClient } from "@aws-sdk/client-sqs";
import magentoApiRest from "magento-api-rest";
import { expect, onTestFinished } from "vitest";
import { lambdaContext, serveHttp } from "#apps/local";
import { awsOptions } from "#platform/shop";
import { HOUR, MINUTE } from "#platform/values";
import { CALLS } from "../commerce/billing/biller.ts";
import { csv } from "../inventory/files/shop.ts";
import { startReceiver } from "../support/receiver.ts";
import { ADMIN_TOKEN, each, linesOf, manySkus } from "../support/shop.ts";
import { ADDRESS as GERMAN_ADDRESS } from "../vendors/fulfillmenttools/tenant.ts";
import { ADDRESS as ARGENTINE_ADDRESS } from "../vendors/tiendanube/store.ts";

const MagentoClient = magentoApiRest.default ?? magentoApiRest;

export const TOUR = {
  async billing(shop) {
    const subscription = await shop.subscribe({ price: "30", meters: [CALLS] });
    await subscription.count(20);
    await shop.runTo(60);
    expect(await subscription.invoices()).toMatchObject([{ total: "31.00" }]);
    await subscription.cancel();
  },

  async orders(shop) {
    await shop.count({ MUG: 10 });
    await shop.order("shipped", { MUG: 2 });
    await shop.ship("shipped");
    await shop.order("held", { MUG: 3 }, { expiresInSeconds: 60 });
    await shop.drain();
    expect(await shop.salable("MUG")).toBe(5);
    shop.advance(MINUTE);
    await shop.drain();
    expect(await shop.list("/v1/orders?status=expired")).toMatchObject([{ id: "held" }]);
    expect(await shop.list("/v1/stocks/1/salable")).toMatchObject([{ sku: "MUG", quantity: 8 }]);
    expect(await shop.list("/v1/availability?channel=base&sku=MUG")).toEqual([{ sku: "MUG", salable: true }]);
    await shop.expectBalanced("MUG");
  },

  async routingByPostcode(shop) {
    for (const [code, postcode] of Object.entries({ east: "07102", west: "89501" })) {
      await shop.ok("PUT", `/v1/locations/${code}`, { name: code, country: "US", postcode });
    }
    await shop.ok("PUT", "/v1/stocks/50", { name: "US", locations: ["east", "west"] });
    await shop.count({ HAT: { east: 1, west: 1 } });
    const destination = { country: "US", postcode: "94103" };
    const enquiry = { stock: 50, lines: linesOf({ HAT: 1 }), algorithm: "distance", destination };
    expect((await shop.ok("POST", "/v1/routings", enquiry)).shipments).toMatchObject([{ location: "west" }]);
  },

  async largeOperation(shop) {
    const skus = manySkus(101);
    await shop.count(each(skus, 3));
    await shop.order("large", each(skus, 2));
    expect(await shop.salable(skus[100])).toBe(1);
    expect((await shop.cancel("large")).body.status).toBe("cancelled");
    await shop.expectBalanced(skus[100]);
  },

  async flashSale(shop) {
    await shop.count({ HOT: 1000 });
    await shop.configure({ flashSale: true }, { sku: "HOT" });
    for (const id of ["hot-1", "hot-2", "hot-3"]) await shop.order(id, { HOT: 1 });
    await shop.drain();
    shop.advance(HOUR);
    await shop.sweep();
    expect(await shop.salable("HOT")).toBe(997);
    await shop.expectBalanced("HOT");
  },

  async erpSettlement(shop) {
    await shop.ok("PUT", "/v1/locations/erp", { name: "ERP", provider: { id: "external" } });
    await shop.ok("PUT", "/v1/stocks/51", { name: "ERP", locations: ["erp"] });
    await shop.count({ CUP: { erp: 5 } });
    await shop.order("settled", { CUP: 1 }, { stock: 51 });
    shop.advance(1000);
    const counts = [{ sku: "CUP", location: "erp", quantity: 4 }];
    await shop.ok("POST", "/v1/counts", { id: "erp", counts, settles: ["settled"] });
    expect(await shop.salable("CUP", 51)).toBe(4);
    await shop.expectBalanced("CUP");
  },

  async commandQueue(shop) {
    const body = { id: "queued", stock: 1, lines: linesOf({ MUG: 1 }) };
    const message = new SendMessageCommand({
      QueueUrl: shop.queues.commands.url,
      MessageBody: JSON.stringify({ command: "placeOrder", body }),
      MessageGroupId: "shop",
      MessageDeduplicationId: randomUUID(),
    });
    await new SQSClient(awsOptions(shop.environment, "SQS")).send(message);
    await shop.drain();
    expect(await shop.ok("GET", "/v1/outcomes?command=placeOrder&id=queued")).toMatchObject({ state: "applied" });
  },

  async webhooks(shop) {
    const receiver = await startReceiver();
    await shop.ok("PUT", "/v1/webhooks/erp", { url: receiver.url, events: ["order.placed"] });
    await shop.order("pushed", { MUG: 1 });
    await shop.drain();
    expect(receiver.requests).toHaveLength(1);
    await shop.ok("DELETE", "/v1/webhooks/erp");
  },

  async jobs(shop) {
    await shop.ok("PUT", "/v1/queues/mail", { processor: "pull", retention: { days: 1 } });
    const { id } = await shop.ok("POST", "/v1/queues/mail/jobs", { type: "mail", payload: {} });
    const claim = async () => (await shop.ok("POST", "/v1/queues/mail/claims", {})).items[0];
    await claim();
    shop.advance(HOUR);
    await shop.sweep();
    await shop.ok("POST", `/v1/jobs/${id}/result`, { lease: (await claim()).lease, state: "success" });

    await shop.order("long-hold", { MUG: 1 }, { expiresInSeconds: 3600 });
    await shop.ok("POST", "/v1/queues/system/pause", {});
    shop.advance(25 * HOUR);
    await shop.sweep();
    await shop.ok("POST", "/v1/queues/system/resume", {});
    await shop.drain();
    expect(await shop.list("/v1/queues/mail/jobs")).toEqual([]);
    expect(await shop.list("/v1/orders?status=expired")).toHaveLength(2);
  },

  // These bundles have no job type that a caller may queue, so the job that cron takes can only fail.
  async cron(shop) {
    await shop.ok("PUT", "/v1/queues/nightly", { processor: "pull" });
    const { id } = await shop.ok("POST", "/v1/queues/nightly/jobs", { type: "report", payload: {} });
    await shop.ok("PUT", "/v1/queues/nightly", { processor: "cron" });
    await shop.handlers.cron({}, lambdaContext());
    expect(await shop.ok("GET", `/v1/jobs/${id}`)).toMatchObject({ state: "failure" });
  },

  async files(shop) {
    const body = csv("default,PAN,1,7");
    const { id: upload, url } = await shop.ok("POST", "/v1/uploads", { size: body.length });
    const start = () => shop.call("POST", `/v1/imports?upload=${upload}`);
    expect((await start()).status).toBe(422);
    await fetch(url, { method: "PUT", body });
    await start();
    await shop.drain();
    const { id } = await shop.ok("POST", "/v1/exports", { kind: "levels", location: "default" });
    await shop.drain();
    const file = await fetch((await shop.ok("GET", `/v1/exports/${id}`)).url);
    expect(await file.text()).toContain("default,PAN,1,7");
  },

  async magento(shop) {
    const sourceItems = [{ sku: "LID", source_code: "default", quantity: 5, status: 1 }];
    await shop.ok("POST", "/rest/V1/inventory/source-items", { sourceItems });
    expect(await shop.ok("GET", "/rest/V1/inventory/get-product-salable-quantity/LID/1")).toBe(5);

    const server = await serveHttp(shop.gateway, 0);
    onTestFinished(server.stop);
    const integration = await shop.ok("POST", "/v1/integrations", { id: "erp", name: "ERP", scopes: ["*"] });
    const signing = { ...integration, tokenSecret: integration.accessTokenSecret, sha: 256 };
    const client = new MagentoClient({ ...signing, url: server.endpoint, axiosConfig: { proxy: false } });
    await shop.drain();
    expect((await client.get("inventory/source-items", { sku: "LID", $perPage: 5 })).data.items).toEqual(sourceItems);
  },

  async tiendanube(shop) {
    const headers = { authentication: `bearer ${ADMIN_TOKEN}`, "user-agent": "Tests (dev@example.com)" };
    const send = async (method, path, body?) =>
      (await shop.call(method, `/tiendanube/v1/1${path}`, body, { token: "", headers })).body;
    const location = await send("POST", "/locations", { name: { es_AR: "Centro" }, address: ARGENTINE_ADDRESS });
    const variants = [{ sku: "MATE", price: "10.00", inventory_levels: [{ location_id: location.id, stock: 5 }] }];
    const [variant] = (await send("POST", "/products", { name: { es: "Mate" }, variants })).variants;
    await send("POST", "/orders", {
      products: [{ variant_id: variant.id, quantity: 2 }],
      inventory_behaviour: "claim",
    });
    expect(await send("GET", "/orders")).toHaveLength(1);
    expect(await send("GET", `/products/${variant.product_id}/variants/${variant.id}`)).toMatchObject({ stock: 3 });
  },

  async fulfillmenttools(shop) {
    const { id: facilityRef } = await shop.ok("POST", "/api/facilities", { name: "Köln", address: GERMAN_ADDRESS });
    await shop.ok("POST", "/api/stocks", { facilityRef, tenantArticleId: "TEA", value: 40 });
    await shop.drain();
    const { stocks } = await shop.ok("POST", "/api/stocks/search", { query: { facilityRef: { eq: facilityRef } } });
    expect(stocks).toMatchObject([{ tenantArticleId: "TEA", value: 40 }]);
  },

  async console(shop) {
    expect(await shop.ok("GET", "/v1/sign-in")).toEqual({ hasProvider: false });
    const page = await shop.gateway({ method: "GET", url: "/console/orders", headers: {} });
    expect(page).toMatchObject({ statusCode: 200, body: expect.stringContaining("/console/assets/index-") });
  },
};
