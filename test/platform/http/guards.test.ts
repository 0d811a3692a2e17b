import { paginateScan } from "@aws-sdk/lib-dynamodb";
import { describe, expect, it } from "vitest";
import { grants, SCOPES } from "#platform/http";
import { OPEN_ROUTES } from "../../../packages/inventory/reach/rules/routes.ts";
import { router } from "../../../packages/platform/http/router.ts";
import { requestsAboutSouth } from "../../inventory/reach/requests.ts";
import { callWith, furnishSouth, openTwoShops, SOUTH_ONLY, tokenOf } from "../../inventory/reach/two-shops.ts";
import { APIS } from "../../support/apis.ts";
import { isWrite } from "../../support/faults.ts";
import { openTestShop } from "../../support/shop.ts";

const routesOf = (suits) =>
  Object.values(APIS).flatMap(({ routes }) => routes.filter(suits).map(({ method, path }) => `${method} ${path}`));

const SIGNING_IN = ["sign-ins", "sessions", "session-renewals", "sign-outs"].map((name) => `POST /v1/${name}`);

describe("every route", () => {
  it.each(Object.keys(APIS))("of the %s API answers 401 without a token, and 403 without its scope", async (name) => {
    const { prefix, routes } = APIS[name];
    const shop = await openTestShop();
    const guarded = routes.filter(({ scope }) => scope !== "open" && scope !== "any");
    const allBut = new Map();
    for (const wanted of new Set(guarded.map(({ scope }) => scope))) {
      const scopes = SCOPES.filter((scope) => !grants([scope], wanted));
      allBut.set(wanted, (await shop.ok("POST", "/v1/tokens", { name: "All but one", scopes })).token);
    }

    const calls = await shop.callsDuring(async () => {
      for (const { method, path, scope } of guarded) {
        const url = prefix + path.replace(/\{.+?\}/g, "1");
        const answers = await Promise.all(
          ["", "guess", allBut.get(scope)].map((token) => shop.call(method, url, {}, { token })),
        );
        // Magento itself answers 401 to a token that lacks a right.
        expect(
          answers.map(({ status }) => status),
          `${method} ${path}`,
        ).toEqual([401, 401, name === "Magento" ? 401 : 403]);
        expect(JSON.stringify(answers[2].body), `${method} ${path}`).toContain(scope);
      }
    });
    expect(calls.filter(isWrite)).toEqual([]);
  });

  it("is guarded, but for the health checks, the description and signing in", () => {
    expect(routesOf(({ scope }) => scope === "open")).toEqual([
      "GET /v1/sign-in",
      ...SIGNING_IN,
      "GET /health",
      "GET /openapi.json",
      "POST /V1/integration/admin/token",
      "GET /api/status",
    ]);
  });

  it("that is not a GET needs a scope to write, but for the enquiries and an app's own webhooks", () => {
    expect(routesOf(({ method, scope }) => method !== "GET" && !scope.includes("write"))).toEqual([
      "POST /v1/exports",
      "POST /v1/routings",
      "POST /v1/locations/{location}/pick-lists",
      "POST /v1/quotes",
      ...SIGNING_IN,
      "POST /V1/inventory/source-selection-algorithm-result",
      "POST /V1/integration/admin/token",
      // A Tiendanube app changes only its own webhooks, and each event needs the scope that reads it.
      "POST /webhooks",
      "PUT /webhooks/{id}",
      "DELETE /webhooks/{id}",
      "PUT /app",
      "POST /api/facilities/search",
      "POST /api/stocks/search",
    ]);
  });
});

const ALL = Object.values(APIS).flatMap(({ prefix, routes }) =>
  routes.filter(({ scope }) => scope !== "open").map((route) => ({ ...route, path: prefix + route.path })),
);
const match = router(ALL);
const nameOf = ([method, url]) => match(method, url.split("?")[0]).route.name;
const isOpen = ({ name }) => OPEN_ROUTES.locations.has(name) || OPEN_ROUTES.channels.has(name);
const blindly = ({ method, path }) => [method, path.replace(/\{.+?\}/g, "1"), path.includes("/async/bulk/") ? [] : {}];

/** Each item as text, but for what a refused import or queued request leaves of itself. */
async function contentsOf(shop) {
  const traces = ["import", "job", "lane", "fingerprint", "receipt", "lastUse", "magentoBulk", "magentoOperation"];
  const items = [];
  for await (const { Items } of paginateScan({ client: shop.documents }, { TableName: shop.name }))
    items.push(...Items);
  return items
    .filter(({ type, pk }) => !traces.includes(type) || pk === "IMPORT#file")
    .map((item) => JSON.stringify(item))
    .sort();
}

describe("every route, with the south's data in the shop,", () => {
  it("shows and changes none of it for another location, another channel, an expired token or a storefront's key", async () => {
    const shop = await openTwoShops();
    const south = await furnishSouth(shop);
    const tokens = {
      location: await tokenOf(shop, { locations: ["north"] }),
      channel: await tokenOf(shop, { channels: ["web"] }),
      key: await tokenOf(shop, { channels: ["web"] }, ["availability:read"]),
      expired: await tokenOf(shop, { expiresAt: new Date(Date.now() + 1000).toISOString() }),
    };
    shop.advance(1000);
    await shop.drain();
    const requests = requestsAboutSouth(south);
    const asked = new Set(requests.map(nameOf));
    expect(ALL.filter((route) => isOpen(route) && !asked.has(route.name)).map(({ name }) => name)).toEqual([]);
    const closed = ALL.filter((route) => !isOpen(route)).map(blindly);
    const before = await contentsOf(shop);

    const faults = [];
    for (const [who, token] of Object.entries(tokens)) {
      for (const request of [...requests, ...closed]) {
        const { status, body } = await callWith(shop, token)(...request);
        const refusal = who === "expired" || request[1].startsWith("/rest") ? 401 : 403;
        const isRight =
          ["expired", "key"].includes(who) || closed.includes(request) ? status === refusal : status < 500;
        // Random ids and addresses could hold the figure by chance.
        const text = `${JSON.stringify(body)}`.replace(/http[^"]+\?[^"]+|[\w-]*(?=[\w-]{20})[\w-]+/g, "");
        if (!isRight || SOUTH_ONLY.test(text)) faults.push(`${who}: ${request[0]} ${request[1]}: ${status} ${text}`);
      }
    }
    await shop.drain();
    expect(faults).toEqual([]);
    expect(await contentsOf(shop)).toEqual(before);

    // The requests are sound: the south's token can make them, but for those that also touch the north.
    const outlet = await tokenOf(shop, { channels: ["outlet"] });
    const refused = [];
    for (const request of requests) {
      const name = nameOf(request);
      if (name === "postStocktake") await shop.drain();
      const { status } = await callWith(shop, OPEN_ROUTES.locations.has(name) ? south.token : outlet)(...request);
      if (status >= 400 && status !== 409) refused.push(`${name} ${status}`);
    }
    expect(refused).toEqual([
      "transferAll 403",
      "transferPart 403",
      "POST bulk-product-source-transfer 401",
      "POST bulk-partial-source-transfer 401",
    ]);
  });
});
