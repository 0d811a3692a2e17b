// A real OpenID provider on loopback, with the plainest of sign-in pages.
import { generateKeyPairSync, randomUUID } from "node:crypto";
import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import Provider from "oidc-provider";
import { createMemoryAdapter } from "oidc-provider/lib/adapters/memory_adapter.js";
import { onTestFinished } from "vitest";

export const CLIENT_ID = "console";
const DAY_SECONDS = 86_400;

export function newKey() {
  const { privateKey } = generateKeyPairSync("rsa", { modulusLength: 2048 });
  return { ...privateKey.export({ format: "jwk" }), kid: randomUUID(), use: "sig" };
}

const FIRST_KEY = newKey();

const page = (title, form) => `<!doctype html><html lang="en"><title>${title}</title><h1>${title}</h1>${form}</html>`;

/**
 * `people` has the claims of each account, and may be changed at any time. Nothing is served until `open` is told the
 * console's origin, and a second `open` with other `settings` keeps who is signed in.
 */
export async function startProvider(people) {
  let serve = (_request, response) => response.end();
  const server = createServer((request, response) => serve(request, response)).listen(0, "127.0.0.1");
  await once(server, "listening");
  onTestFinished(() => server.close().closeAllConnections());
  const issuer = `http://127.0.0.1:${server.address().port}`;
  const adapter = createMemoryAdapter();
  const provider = {
    issuer,
    people,
    key: FIRST_KEY,
    /** The paths that were asked for. */
    requests: [],
    isDown: false,
    /** Changes the token endpoint's answer. */
    alter: (answer) => answer,
    environment: (settings = {}) => ({
      STOCKYARD_SIGN_IN: JSON.stringify({ issuer, clientId: CLIENT_ID, ...settings }),
    }),
    open(origin, { client, ...settings } = {}) {
      const oidc = new Provider(issuer, { ...configuration(provider, origin, client), adapter, ...settings });
      oidc.use(async (context, next) => {
        await next();
        if (context.path === "/token" && context.status === 200) context.body = await provider.alter(context.body);
      });
      const callback = oidc.callback();
      serve = (request, response) => {
        provider.requests.push(request.url.split("?")[0]);
        if (provider.isDown) return response.writeHead(502).end();
        return request.url.startsWith("/interaction/")
          ? interact(oidc, request, response)
          : callback(request, response);
      };
    },
  };
  return provider;
}

function configuration({ people, key }, origin, client) {
  return {
    clients: [
      {
        client_id: CLIENT_ID,
        token_endpoint_auth_method: "none",
        grant_types: ["authorization_code", "refresh_token"],
        redirect_uris: [`${origin}/console/signed-in`],
        post_logout_redirect_uris: [`${origin}/console/`],
        ...client,
      },
    ],
    jwks: { keys: [key] },
    cookies: { keys: ["of the tests"] },
    claims: { email: ["email", "email_verified"], profile: ["name"], groups: ["groups"] },
    conformIdTokenClaims: false,
    findAccount: (_context, sub) => people[sub] && { accountId: sub, claims: () => ({ sub, ...people[sub] }) },
    pkce: { required: () => true },
    issueRefreshToken: () => true,
    rotateRefreshToken: true,
    ttl: {
      ...Object.fromEntries(["Grant", "Session", "RefreshToken"].map((kind) => [kind, DAY_SECONDS])),
      ...Object.fromEntries(["IdToken", "AccessToken", "Interaction"].map((kind) => [kind, 3600])),
    },
    features: {
      devInteractions: { enabled: false },
      revocation: { enabled: true },
      rpInitiatedLogout: {
        logoutSource(context, form) {
          context.body = page(
            "Leave the provider",
            `${form}<button form="op.logoutForm" name="logout" value="yes">Leave</button>`,
          );
        },
      },
    },
  };
}

async function interact(oidc, request, response) {
  if (request.method === "GET") {
    const form = '<form method="post"><label>Account <input name="account"></label><button>Continue</button></form>';
    return response.writeHead(200, { "content-type": "text/html" }).end(page("The provider", form));
  }
  const { params } = await oidc.interactionDetails(request, response);
  const accountId = new URLSearchParams(await text(request)).get("account");
  if (!accountId) return oidc.interactionFinished(request, response, { error: "access_denied" });
  const grant = new oidc.Grant({ accountId, clientId: CLIENT_ID });
  grant.addOIDCScope(params.scope);
  await oidc.interactionFinished(request, response, { login: { accountId }, consent: { grantId: await grant.save() } });
}

/** Does what a new browser would, from the console's button up to the address that the provider sends it back to. */
export async function visitProvider(shop, account, origin = "http://127.0.0.1:3000") {
  const { url, ...checks } = await shop.ok("POST", "/v1/sign-ins", { redirectUri: `${origin}/console/signed-in` });
  const cookies = new Map();
  let address = url;
  while (!address.startsWith(`${origin}/`)) {
    const form = address.includes("/interaction/") && { method: "POST", body: new URLSearchParams({ account }) };
    const headers = { cookie: [...cookies.values()].join("; ") };
    const answer = await fetch(address, { ...form, headers, redirect: "manual" });
    for (const cookie of answer.headers.getSetCookie()) cookies.set(cookie.split("=")[0], cookie.split(";")[0]);
    if (!answer.headers.has("location")) throw new Error(`The provider answered ${await answer.text()}`);
    address = new URL(answer.headers.get("location"), address).href;
  }
  return { callbackUrl: address, ...checks };
}

export async function signInAs(shop, account) {
  return shop.call("POST", "/v1/sessions", await visitProvider(shop, account), { token: "" });
}
