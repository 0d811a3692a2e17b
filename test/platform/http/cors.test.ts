import { describe, expect, it } from "vitest";
import { checkOrigins } from "#platform/http";
import { openTestShop } from "../../support/shop.ts";

const LISTED = "https://shop.example.com";
const environment = { STOCKYARD_CORS_ORIGINS: `http://localhost:5173, ${LISTED}` };
const URLS = [
  "/v1/salable?stock=1&sku=MUG",
  "/v1/locations",
  "/v1/nowhere",
  "/rest/V1/inventory/sources",
  "/api/facilities",
  "/tiendanube/v1/1/locations",
];

const corsOf = ({ headers }) => Object.keys(headers).filter((name) => name.startsWith("access-control"));

function preflight(shop, url, origin) {
  const asked = { "access-control-request-method": "POST", "access-control-request-headers": "authorization" };
  return shop.call("OPTIONS", url, undefined, { token: "", headers: { origin, ...asked } });
}

describe("a page of another origin", () => {
  it("may read every API's answers and refusals if it is listed, and needs a token all the same", async () => {
    const shop = await openTestShop({ environment });
    for (const url of URLS) {
      const answer = await shop.call("GET", url, undefined, { headers: { origin: LISTED } });
      expect(answer.headers["access-control-allow-origin"], url).toBe(LISTED);
    }
    const refused = await shop.call("POST", "/v1/orders", {}, { token: "", headers: { origin: LISTED } });
    expect(refused).toMatchObject({ status: 401, headers: { "access-control-allow-origin": LISTED } });
    expect(refused.headers).not.toHaveProperty("access-control-allow-credentials");
    expect(await preflight(shop, "/v1/orders", LISTED)).toMatchObject({
      status: 204,
      headers: {
        "access-control-allow-origin": LISTED,
        "access-control-allow-methods": "POST",
        "access-control-allow-headers": "authorization",
      },
    });
  });

  it("may read nothing unless it is listed exactly", async () => {
    const shop = await openTestShop({ environment });
    for (const origin of ["null", "http://shop.example.com", `${LISTED}.example.org`, `${LISTED}:8443`]) {
      expect(corsOf(await shop.call("GET", URLS[0], undefined, { headers: { origin } }))).toEqual([]);
      expect(corsOf(await preflight(shop, "/v1/orders", origin))).toEqual([]);
    }
  });

  it.each(["*", "null", "shop.example.com", `${LISTED}/`, "https://*.example.com", "https://Shop.example.com"])(
    "cannot be listed as %s",
    (origin) => expect(() => checkOrigins({ STOCKYARD_CORS_ORIGINS: origin })).toThrow(`"${origin}" is no origin`),
  );
});
