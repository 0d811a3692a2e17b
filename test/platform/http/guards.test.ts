import { describe, expect, it } from "vitest";
import { grants, SCOPES } from "#platform/http";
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
