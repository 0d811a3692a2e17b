import * as fc from "fast-check";
import { describe, expect, it } from "vitest";
import { toCursor } from "#platform/table";
import { keptBackups, openRestored } from "../compatibility/kept-backups.ts";
import { APIS } from "../support/apis.ts";
import { awkwardText, awkwardValue, runs, spliced, spoiled } from "./fuzzing.ts";

// The newest kept backup is a shop with something in every list, and the requests that made it.
const kept = keptBackups().at(-1);

const encoded = (text) => encodeURIComponent(text.toWellFormed());
const withQuery = (url, query) => `${url}${url.includes("?") ? "&" : "?"}${query}`;

/** Gives the status, which must not be the server's fault. */
async function statusOf(shop, method, url, body?) {
  const { status } = await shop.send(method, url, body);
  expect(status, shop.logs.findLast(({ error }) => error)?.error.stack).toBeLessThan(500);
  return status;
}

describe("a cursor", () => {
  it("of a native list that was tampered with, or is another list's, gives a page or 422", async () => {
    const shop = await openRestored(kept);
    for (const [id, query, quantity] of [
      ["bad", "skipBadRows=true", "some"],
      ["dry", "dryRun=true", 1],
    ]) {
      const file = `sku,source_code,quantity\nA,default,${quantity}\nB,default,${quantity}\n${query.startsWith("dry") ? "C,,\nD,,\n" : ""}`;
      await shop.ok("POST", `/v1/imports?id=${id}&wait=true&${query}`, Buffer.from(file));
    }
    await shop.ok("POST", "/v1/imports?id=named&wait=true&dryRun=true&items=true", Buffer.from("sku,name\nA,a\nB,b\n"));
    const reports = ["bad/errors", "dry/changes", "dry/passed-over", "named/item-changes"].map(
      (report) => `/v1/imports/${report}`,
    );
    const others = ["/v1/renames?sku=POT", "/v1/reports/orders-at-risk", "/v1/reports/reorder?location=east"];
    others.push("/v1/changes", "/v1/locations/east/fulfillments");
    others.push("/v1/roles");
    await shop.ok("POST", "/v1/stocktakes", { id: "paged", location: "default" });
    const lines = ["A", "B"].map((sku) => ({ sku, quantity: 1 }));
    await shop.ok("POST", "/v1/stocktakes/paged/lines", { id: "paged", lines });
    others.push("/v1/stocktakes", ...["lines", "variances", "uncounted"].map((list) => `/v1/stocktakes/paged/${list}`));
    const urls = [...kept.reads.map(({ url }) => url), ...reports, ...others];
    const lists = [];
    for (const { path } of APIS.native.routes.filter(({ query }) => query?.shape?.cursor)) {
      const pattern = new RegExp(`^${path.replace(/\{.+?\}/g, "[^/?]+")}(\\?|$)`);
      const ofRoute = urls.filter((url) => pattern.test(url));
      expect(ofRoute, `The backup's reads of ${path}`).not.toEqual([]);
      for (const url of ofRoute) lists.push({ url, next: (await shop.ok("GET", withQuery(url, "limit=1"))).next });
    }
    const places = lists.flatMap(({ next }) => (next ? [JSON.parse(Buffer.from(next, "base64url"))] : []));

    for (const { url, next } of lists) {
      const own = next ? [spoiled(JSON.parse(Buffer.from(next, "base64url")))] : [];
      const place = fc.oneof(...own, ...own, ...own, fc.constantFrom(...places), awkwardValue);
      const property = fc.asyncProperty(place.map(toCursor), async (cursor) => {
        expect(await statusOf(shop, "GET", withQuery(url, `cursor=${cursor}`))).toBeOneOf([200, 422]);
      });
      await fc.assert(property, runs(next ? 8 : 2));
    }
  });

  it("of a vendor's list that was tampered with gives a page or a refusal", async () => {
    const shop = await openRestored(kept);
    const sort = [{ value: "ASC" }];
    const { endCursor } = (await shop.ok("POST", "/api/stocks/search", { query: {}, size: 2, sort })).pageInfo;
    const [id, value] = endCursor.split(".");
    const lotId = spliced(Buffer.from(id, "base64url"), awkwardText).map((bytes) => bytes.toString("base64url"));
    const sorted = fc.tuple(fc.oneof(lotId, fc.constant(id)), fc.oneof(awkwardValue.map(toCursor), fc.constant(value)));
    const anyId = fc.oneof(lotId, lotId, awkwardText, fc.bigInt().map(String));
    const lists = kept.reads.map(({ url }) => url).filter((url) => /^\/(api|tiendanube)\/.*[a-z]s$/.test(url));
    const requests = fc.oneof(
      fc
        .tuple(fc.constantFrom("after", "before"), sorted)
        .map(([side, parts]) => ["POST", "/api/stocks/search", { query: {}, sort, [side]: parts.join(".") }]),
      fc
        .tuple(fc.constantFrom("after", "before"), anyId)
        .map(([side, one]) => ["POST", "/api/stocks/search", { query: {}, [side]: one }]),
      fc
        .tuple(fc.constantFrom(...lists), anyId)
        .map(([url, one]) => ["GET", withQuery(url, `startAfterId=${encoded(one)}&since_id=${encoded(one)}`)]),
    );
    const statuses = new Set();
    await fc.assert(
      fc.asyncProperty(requests, async (request) => void statuses.add(await statusOf(shop, ...request))),
      runs(80),
    );
    expect([...statuses].sort()).toEqual([200, 400, 422]);
  });
});

describe("a request to any API", () => {
  it("with one part of its body or URL replaced is carried out or refused", async () => {
    const shop = await openRestored(kept);
    const bodies = fc
      .constantFrom(...kept.writes.filter(({ body }) => body && JSON.stringify(body).length < 1000))
      .chain(({ method, url, body }) =>
        fc
          .tuple(fc.uuid(), spoiled(body))
          .map(([id, given]) => [method, url, body.id && given?.id === body.id ? { ...given, id } : given]),
      );
    const urls = fc.tuple(fc.constantFrom(...kept.reads), fc.nat(2), awkwardText).map(([{ url }, fromEnd, text]) => {
      const parts = url.split(/(?<=[/=])|(?=[/?&])/);
      return ["GET", parts.with(Math.max(1, parts.length - 1 - 2 * fromEnd), encoded(text)).join("")];
    });
    const statuses = new Set();
    await fc.assert(
      fc.asyncProperty(fc.oneof(bodies, urls), async (request) => void statuses.add(await statusOf(shop, ...request))),
      runs(150),
    );
    expect([...statuses]).toEqual(expect.arrayContaining([200, 404, 422]));
  });
});
