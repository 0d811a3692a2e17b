import { DynamoDBClient, ScanCommand } from "@aws-sdk/client-dynamodb";
import { decodeJwt, importJWK, SignJWT, UnsecuredJWT } from "jose";
import { describe, expect, it } from "vitest";
import { awsOptions } from "#platform/shop";
import { fromRaw } from "#platform/table";
import { HOUR, MINUTE } from "#platform/values";
import { groupsClaimOf, scopeFor, signOutParameters } from "../../../packages/services/access/people/rules/settings.ts";
import { newKey, signInAs, startProvider, visitProvider } from "../../support/provider.ts";
import { expectProblem, linesOf, openTestShop } from "../../support/shop.ts";

const ORIGIN = "http://127.0.0.1:3000";
const CLERK = { name: "Clerk", groups: ["clerks"], scopes: ["inventory:read", "inventory:write", "orders:write"] };

async function openShopWithPeople({ settings, provider: configuration, environment } = {}) {
  const provider = await startProvider({
    clerk: { name: "A Clerk", email: "clerk@example.com", email_verified: true, groups: ["staff", "clerks"] },
    guest: { email: "guest@example.com", email_verified: true, groups: ["Clerks"] },
  });
  const shop = await openTestShop({ environment: { ...provider.environment(settings), ...environment } });
  provider.open(ORIGIN, configuration);
  await shop.ok("PUT", "/v1/roles/clerk", CLERK);
  return {
    ...shop,
    provider,
    signIn: async (account = "clerk") => (await signInAs(shop, account)).body,
    renew: ({ renewal }, role?) => shop.call("POST", "/v1/session-renewals", { renewal, role }, { token: "" }),
    caller: ({ token = "" }) => shop.call("GET", "/v1/caller", undefined, { token }),
  };
}

describe("a person who signs in", () => {
  it("has the role of their group, also at checkout, and is named in the ledger", async () => {
    const shop = await openShopWithPeople();
    const { token } = await shop.signIn();
    expect((await shop.caller({ token })).body).toMatchObject({ name: "A Clerk", role: "clerk", scopes: CLERK.scopes });
    const send = (method, url, body?) => shop.call(method, url, body, { token });
    await send("POST", "/v1/adjustments", { id: "a", sku: "MUG", location: "default", type: "new", quantity: 5 });
    expect((await send("POST", "/v1/orders", { id: "o", stock: 1, lines: linesOf({ MUG: 2 }) })).status).toBe(201);
    expect((await send("GET", "/v1/salable?stock=1&sku=MUG")).body.items).toMatchObject([{ quantity: 3 }]);
    expectProblem(await send("GET", "/v1/tokens"), 403, "forbidden");
    expect(await shop.ledger("MUG")).toContainEqual(expect.objectContaining({ actor: "person:clerk@example.com" }));
  });

  it("gets nothing without a role, and is told so", async () => {
    const shop = await openShopWithPeople();
    const answer = await signInAs(shop, "guest");
    expectProblem(answer, 403, "forbidden");
    expect(answer.body.detail).toBe("guest@example.com has no role in this shop. Ask an administrator for one.");
  });

  it("works in one role at a time, so that one's scopes never meet another's locations", async () => {
    const shop = await openShopWithPeople();
    await shop.ok("PUT", "/v1/roles/clerk", { ...CLERK, locations: ["default"] });
    await shop.ok("PUT", "/v1/roles/reader", { name: "Reader", groups: ["staff"], scopes: ["orders:read"] });
    await shop.ok("PUT", "/v1/roles/owner", { name: "Owner", groups: ["owners"], scopes: ["*"] });
    const first = await shop.signIn();
    expect(first.roles.map(({ id }) => id)).toEqual(["clerk", "reader"]);
    expect((await shop.caller(first)).body).toMatchObject({ scopes: CLERK.scopes, locations: ["default"] });
    await shop.ok("PUT", "/v1/locations/east", { name: "East" });
    const book = (location) => ({ id: location, sku: "MUG", location, type: "new", quantity: 1 });
    expect((await shop.call("POST", "/v1/adjustments", book("default"), first)).status).toBe(201);
    expectProblem(await shop.call("POST", "/v1/adjustments", book("east"), first), 403, "forbidden");

    const { body: reader } = await shop.caller((await shop.renew(first, "reader")).body);
    expect([reader.scopes, reader.locations]).toEqual([["orders:read"], undefined]);
    expect((await shop.caller(first)).status).toBe(401);
    expect((await shop.renew(first)).body.role).toBe("reader");
    expect((await shop.renew(first, "owner")).body.role).toBe("clerk");
  });

  it("goes by the provider's own id if their address is not verified, or by the claim that the shop names", async () => {
    const shop = await openShopWithPeople();
    shop.provider.people.clerk.email_verified = false;
    expect((await shop.signIn()).person.id).toBe("person:clerk");
    const named = await openShopWithPeople({ settings: { nameClaim: "name" } });
    expect((await named.signIn()).person.id).toBe("person:A Clerk");
  });

  it("is known also to a provider that wants a secret, keeps its ID tokens thin, and sends none with a refresh", async () => {
    const client = { client_secret: "shared", token_endpoint_auth_method: "client_secret_basic" };
    const environment = { STOCKYARD_CLIENT_SECRET: "shared" };
    const shop = await openShopWithPeople({ environment, provider: { client, conformIdTokenClaims: true } });
    const session = await shop.signIn();
    expect(session).toMatchObject({ role: "clerk", person: { id: "person:clerk@example.com" } });
    shop.provider.alter = (answer) => ({ ...answer, id_token: undefined });
    shop.advance(2 * HOUR);
    expect((await shop.renew(session)).body.role).toBe("clerk");
  });

  it("makes tokens that outlast the sign-in", async () => {
    const shop = await openShopWithPeople();
    await shop.ok("PUT", "/v1/roles/clerk", { ...CLERK, scopes: ["*"] });
    const { token } = await shop.signIn();
    const made = await shop.call("POST", "/v1/tokens", { name: "Till", scopes: ["orders:write"] }, { token });
    shop.advance(24 * HOUR);
    expect((await shop.caller(made.body)).status).toBe(200);
  });
});

describe("a sign-in is refused", () => {
  it("with a wrong issuer, audience, algorithm, signature or nonce, and with an expired ID token", async () => {
    const shop = await openShopWithPeople();
    const { key } = shop.provider;
    const sign = async (claims, jwk = key, alg = "RS256") =>
      new SignJWT(claims).setProtectedHeader({ alg, kid: key.kid }).sign(await importJWK(jwk, alg));
    async function answerTo(forge) {
      shop.provider.alter = async (answer) => ({ ...answer, id_token: await forge(decodeJwt(answer.id_token)) });
      return signInAs(shop, "clerk");
    }
    expect((await answerTo(sign)).status).toBe(201);

    for (const [cause, forge] of [
      ['"iss"', (claims) => sign({ ...claims, iss: "https://other.example.com" })],
      ['"aud"', (claims) => sign({ ...claims, aud: "other" })],
      ['"nonce"', (claims) => sign({ ...claims, nonce: "other" })],
      ['"exp"', (claims) => sign({ ...claims, exp: claims.iat - 60 })],
      ["expired", (claims) => sign({ ...claims, exp: claims.iat - 1 })],
      ['"alg"', (claims) => new UnsecuredJWT(claims).encode()],
      ['"alg"', (claims) => sign(claims, { kty: "oct", k: key.n }, "HS256")],
      ['"alg"', (claims) => sign(claims, key, "RS512")],
      ["signature", (claims) => sign(claims, newKey())],
    ]) {
      const answer = await answerTo(forge);
      expectProblem(answer, 401, "unauthenticated");
      expect(answer.body.detail).toContain(cause);
    }
  });

  it("with another browser's code, a code that was used, and when the person declines", async () => {
    const shop = await openShopWithPeople();
    const finish = (trip) => shop.call("POST", "/v1/sessions", trip, { token: "" });
    const [own, other] = [await visitProvider(shop, "clerk"), await visitProvider(shop, "clerk")];
    expectProblem(await finish({ ...other, state: own.state }), 401, "unauthenticated");
    expectProblem(await finish({ ...other, verifier: own.verifier }), 401, "unauthenticated");
    expect([(await finish(own)).status, (await finish(own)).status]).toEqual([201, 401]);
    expect((await signInAs(shop, "")).body.detail).toContain("access_denied");
  });

  it("by a shop that has no provider, or whose provider goes by another name", async () => {
    const start = (shop) => shop.call("POST", "/v1/sign-ins", { redirectUri: ORIGIN });
    const plain = await openTestShop();
    expect(await plain.ok("GET", "/v1/sign-in")).toEqual({ hasProvider: false });
    expectProblem(await start(plain), 404, "not_found");
    const provider = await startProvider({});
    provider.open(ORIGIN);
    const misled = await openTestShop({ environment: provider.environment({ issuer: `${provider.issuer}/?other` }) });
    expect((await start(misled)).body.detail).toContain("does not match the expected issuer");
  });
});

describe("a session", () => {
  it("is renewed through a shift of 12 hours and no longer, also across a change of the provider's keys", async () => {
    const shop = await openShopWithPeople();
    let session = await shop.signIn();
    const retired = shop.provider.key;
    shop.provider.key = newKey();
    shop.provider.open(ORIGIN);
    expect((await shop.signIn()).role).toBe("clerk");
    for (const minutes of [15, 300, 400]) {
      shop.advance(minutes * MINUTE);
      expect((await shop.caller(session)).status).toBe(401);
      session = (await shop.renew(session)).body;
      expect((await shop.caller(session)).status).toBe(200);
    }
    shop.advance(5 * MINUTE);
    expect((await shop.caller(session)).status).toBe(401);
    expectProblem(await shop.renew(session), 401, "unauthenticated");

    const header = { alg: "RS256", kid: retired.kid };
    const sign = async (claims) =>
      new SignJWT(claims).setProtectedHeader(header).sign(await importJWK(retired, "RS256"));
    shop.provider.alter = async (answer) => ({ ...answer, id_token: await sign(decodeJwt(answer.id_token)) });
    expectProblem(await signInAs(shop, "clerk"), 401, "unauthenticated");
  });

  it("follows a change of the role, of the groups and of the account within 15 minutes", async () => {
    const shop = await openShopWithPeople();
    const session = await shop.signIn();
    const later = () => {
      shop.advance(15 * MINUTE);
      return shop.renew(session);
    };
    await shop.ok("PUT", "/v1/roles/clerk", { ...CLERK, scopes: ["orders:read"] });
    expect((await shop.caller((await later()).body)).body.scopes).toEqual(["orders:read"]);
    shop.provider.people.clerk.groups = [];
    expectProblem(await later(), 403, "forbidden");
    delete shop.provider.people.clerk;
    expectProblem(await later(), 401, "unauthenticated");
  });

  it("outlives an outage of the provider, and a renewal whose answer was lost", async () => {
    const shop = await openShopWithPeople();
    const session = await shop.signIn();
    shop.advance(HOUR);
    shop.provider.isDown = true;
    expectProblem(await shop.renew(session), 503, "busy");
    shop.provider.isDown = false;
    for (const wait of [0, 0, HOUR]) {
      shop.advance(wait);
      expect((await shop.caller((await shop.renew(session)).body)).status).toBe(200);
    }
  });

  it("lasts as long as the ID token where the provider gives no refresh token", async () => {
    const shop = await openShopWithPeople({ provider: { issueRefreshToken: () => false } });
    const session = await shop.signIn();
    shop.advance(59 * MINUTE);
    expect((await shop.renew(session)).status).toBe(200);
    shop.advance(MINUTE);
    expectProblem(await shop.renew(session), 401, "unauthenticated");
  });

  it("ends at once when the person signs out, also at a checkout that knows the token", async () => {
    const shop = await openShopWithPeople();
    const session = await shop.signIn();
    const ask = () => shop.call("GET", "/v1/salable?stock=1&sku=MUG", undefined, session);
    expect([(await ask()).status, (await ask()).status]).toEqual([200, 200]);
    const { url } = await shop.ok("POST", "/v1/sign-outs", {
      renewal: session.renewal,
      returnTo: `${ORIGIN}/console/`,
    });
    expect(new URL(url).searchParams.get("post_logout_redirect_uri")).toBe(`${ORIGIN}/console/`);
    expect([(await ask()).status, (await shop.renew(session)).status]).toEqual([401, 401]);
    expect(shop.provider.requests).toContain("/token/revocation");
  });

  it("leaves no secret in the table or the log, and costs a warm checkout nothing when it is renewed", async () => {
    const shop = await openShopWithPeople();
    const secrets = [];
    shop.provider.alter = (answer) => {
      secrets.push(answer.id_token, answer.refresh_token);
      return answer;
    };
    const session = await shop.signIn();
    shop.advance(HOUR);
    for (let warming = 0; warming < 3; warming++) await shop.salable("MUG");
    secrets.push(session.token, session.renewal, (await shop.renew(session)).body.token);
    expect(await shop.callsDuring(() => shop.salable("MUG"))).toHaveLength(1);

    const client = new DynamoDBClient(awsOptions(shop.environment, "DYNAMODB"));
    const { Items } = await client.send(new ScanCommand({ TableName: shop.name }));
    const kept = JSON.stringify([Items.map(fromRaw), shop.logs]);
    expect(kept).toContain("person:clerk@example.com");
    expect(secrets.filter((secret) => kept.includes(secret))).toEqual([]);
  });
});

describe("a role", () => {
  it("is refused a location that the shop lacks", async () => {
    const shop = await openTestShop();
    const { status, body } = await shop.call("PUT", "/v1/roles/clerk", { ...CLERK, locations: ["nowhere"] });
    expect([status, body.errors]).toMatchObject([422, [{ path: "locations[0]" }]]);
  });

  it("is made, changed and deleted only by a caller who has all its rights, for good", async () => {
    const shop = await openTestShop();
    await shop.ok("PUT", "/v1/roles/clerk", CLERK);
    const narrow = await shop.ok("POST", "/v1/tokens", { name: "Narrow", scopes: ["tokens:write"] });
    const expiresAt = new Date(Date.now() + HOUR).toISOString();
    const brief = await shop.ok("POST", "/v1/tokens", { name: "Brief", scopes: ["*"], expiresAt });
    const lesser = { ...CLERK, scopes: ["tokens:write"] };
    expectProblem(await shop.call("PUT", "/v1/roles/new", CLERK, narrow), 403, "forbidden");
    expectProblem(await shop.call("PUT", "/v1/roles/clerk", lesser, narrow), 403, "forbidden");
    expectProblem(await shop.call("DELETE", "/v1/roles/clerk", undefined, narrow), 403, "forbidden");
    expectProblem(await shop.call("PUT", "/v1/roles/new", CLERK, brief), 403, "forbidden");
    expect((await shop.call("PUT", "/v1/roles/new", lesser, narrow)).status).toBe(201);
    expectProblem(await shop.call("PUT", "/v1/roles/new", { ...CLERK, ifMatch: null }), 409, "stale_version");
    await shop.ok("DELETE", "/v1/roles/new");
    expect(await shop.list("/v1/roles")).toMatchObject([{ id: "clerk", ...CLERK }]);
  });
});

describe("Cognito", () => {
  it.each(["cognito-idp", "issuer-cognito-idp"])("at %s gets its own claim, scopes and way to sign out", (host) => {
    const settings = { issuer: `https://${host}.eu-west-1.amazonaws.com/eu-west-1_Pool`, clientId: "c" };
    expect(groupsClaimOf(settings)).toBe("cognito:groups");
    expect(scopeFor(["openid", "email", "phone", "profile"])).toBe("openid email profile");
    expect(signOutParameters(settings, ORIGIN, "id")).toEqual({ logout_uri: ORIGIN });
  });
});
