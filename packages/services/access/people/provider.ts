// The talk with an OpenID provider. The browser carries only the code, so no ID token or refresh token ever reaches it.
import * as oidc from "openid-client";
import { defineMemory, type Shop } from "#platform/shop";
import { type Instant, MINUTE, Problem, SECOND } from "#platform/values";
import { storedSecret } from "../admin-secret.ts";
import { type Claims, isComplete, type Person, personIn } from "./rules/person.ts";
import { CLIENT_SECRET, SIGN_IN, type SignInSettings, scopeFor, signOutParameters } from "./rules/settings.ts";

// A renewal makes up to four calls within a request's 29 seconds.
const TIMEOUT_SECONDS = 6;
const DISCOVERY_LIFETIME = 5 * MINUTE;

/** What ties the provider's answer to the browser that asked for it. */
export interface Checks {
  state: string;
  nonce: string;
  verifier: string;
}

export interface ProviderTokens {
  idToken: string;
  refreshToken?: string;
}

/** What the provider vouches for. */
export interface Identity {
  person: Person;
  tokens: ProviderTokens;
  expiresAt?: Instant;
}

const memory = defineMemory<{ found?: { server: oidc.ServerMetadata; secret?: string; at: Instant } }>(() => ({}));

export function hasProvider({ environment }: Shop): boolean {
  return Boolean(environment[SIGN_IN]);
}

export function settingsOf({ environment }: Shop): SignInSettings {
  const text = environment[SIGN_IN];
  if (!text) throw new Problem("not_found", "This shop has no identity provider. Sign in with a token.");
  return JSON.parse(text);
}

export async function authorizationRequest(
  shop: Shop,
  { redirectUri, otherAccount }: { redirectUri: string; otherAccount?: boolean },
): Promise<Checks & { url: string }> {
  const client = await clientOf(shop);
  const [state, nonce, verifier] = [oidc.randomState(), oidc.randomNonce(), oidc.randomPKCECodeVerifier()];
  const url = oidc.buildAuthorizationUrl(client, {
    scope: scopeFor(client.serverMetadata().scopes_supported),
    ...Object.fromEntries(new URLSearchParams(settingsOf(shop).parameters)),
    ...(otherAccount && { prompt: "login" }),
    redirect_uri: redirectUri,
    state,
    nonce,
    code_challenge: await oidc.calculatePKCECodeChallenge(verifier),
    code_challenge_method: "S256",
  });
  return { url: url.href, state, nonce, verifier };
}

export async function redeemCode(shop: Shop, callbackUrl: string, checks: Checks): Promise<Identity> {
  const client = await clientOf(shop);
  const expected = { expectedState: checks.state, expectedNonce: checks.nonce, pkceCodeVerifier: checks.verifier };
  const answer = await oidc.authorizationCodeGrant(client, new URL(callbackUrl), expected).catch(refuse);
  return identityIn(shop, client, answer);
}

export async function refresh(shop: Shop, before: Identity): Promise<Identity> {
  const { refreshToken } = before.tokens;
  if (!refreshToken) throw new Problem("unauthenticated", "Your sign-in has expired.");
  const client = await clientOf(shop);
  return identityIn(shop, client, await oidc.refreshTokenGrant(client, refreshToken).catch(refuse), before);
}

/** Gives the page that ends the provider's own session, if it has one. */
export async function signOutAtProvider(
  shop: Shop,
  tokens: ProviderTokens,
  returnTo: string,
): Promise<string | undefined> {
  const client = await clientOf(shop);
  const server = client.serverMetadata();
  if (tokens.refreshToken && server.revocation_endpoint) {
    await oidc
      .tokenRevocation(client, tokens.refreshToken)
      .catch((error) => shop.log.warn("The refresh token was not revoked", { reason: reasonOf(error) }));
  }
  if (!server.end_session_endpoint) return undefined;
  return oidc.buildEndSessionUrl(client, signOutParameters(settingsOf(shop), returnTo, tokens.idToken)).href;
}

/** A refresh may bring no ID token, and no new refresh token. */
async function identityIn(
  shop: Shop,
  client: oidc.Configuration,
  answer: oidc.TokenEndpointResponse & oidc.TokenEndpointResponseHelpers,
  before?: Identity,
): Promise<Identity> {
  const settings = settingsOf(shop);
  const signed = answer.claims();
  const sub = before?.person.subject ?? signed?.sub ?? "";
  if (signed && signed.sub !== sub) refuse(new Error("the new ID token is of another person"));
  // The library allows for a clock that is half a minute off, but a session that began so would be over already.
  if (signed && signed.exp * SECOND <= shop.now()) refuse(new Error("the ID token has expired"));
  let claims: Claims = { ...signed, sub };
  if (!isComplete(claims, settings) && client.serverMetadata().userinfo_endpoint) {
    claims = { ...(await oidc.fetchUserInfo(client, answer.access_token, sub).catch(refuse)), ...claims };
  }
  return {
    person: personIn(claims, settings),
    tokens: {
      idToken: answer.id_token ?? before?.tokens.idToken ?? "",
      refreshToken: answer.refresh_token ?? before?.tokens.refreshToken,
    },
    expiresAt: signed && signed.exp * SECOND,
  };
}

/** A new client has no keys in memory. So a key counts from the moment that the provider lists it, and only until then. */
async function clientOf(shop: Shop): Promise<oidc.Configuration> {
  const { issuer, clientId } = settingsOf(shop);
  const insecure = new URL(issuer).protocol === "http:" ? [oidc.allowInsecureRequests] : [];
  const options = { timeout: TIMEOUT_SECONDS, [oidc.customFetch]: reach };
  const kept = memory(shop);
  if (!kept.found || shop.now() - kept.found.at > DISCOVERY_LIFETIME) {
    const found = await oidc
      .discovery(new URL(issuer), clientId, undefined, undefined, { ...options, execute: insecure })
      .catch((error) => Promise.reject(unavailable(`${issuer} cannot be used as an issuer: ${reasonOf(error)}`)));
    kept.found = { server: found.serverMetadata(), secret: await clientSecret(shop), at: shop.now() };
  }
  const { server, secret } = kept.found;
  const takesPost = server.token_endpoint_auth_methods_supported?.includes("client_secret_post");
  const authentication = secret ? (takesPost ? oidc.ClientSecretPost : oidc.ClientSecretBasic)(secret) : oidc.None();
  const client = Object.assign(new oidc.Configuration(server, clientId, undefined, authentication), options);
  // Left to itself, the library trusts the connection and does not check the signature.
  for (const extend of [...insecure, oidc.enableNonRepudiationChecks]) extend(client);
  return client;
}

async function clientSecret({ environment }: Shop): Promise<string | undefined> {
  const stored = `${CLIENT_SECRET}_ARN`;
  return environment[stored] ? storedSecret(environment, stored) : environment[CLIENT_SECRET];
}

/** Tells an outage from a refusal, since only a refusal may end a session. */
async function reach(...[url, options]: Parameters<oidc.CustomFetch>): Promise<Response> {
  const response = await fetch(url, options as RequestInit).catch(() => undefined);
  if (response && response.status < 500 && response.status !== 429) return response;
  throw unavailable(`The identity provider ${response ? `answered ${response.status}` : "did not answer"}`);
}

function unavailable(why: string): Problem {
  return new Problem("busy", `${why}.`);
}

function refuse(error: Error): never {
  if (error.cause instanceof Problem) throw error.cause;
  throw new Problem("unauthenticated", `The sign-in was refused: ${reasonOf(error)}.`);
}

/** The library's errors have the particulars in their cause. The rest of a cause may hold tokens. */
function reasonOf(error: Error): string {
  const { error: code, error_description: description } = error as Partial<oidc.ResponseBodyError>;
  const reason = description ?? code ?? (error.cause instanceof Error ? error.cause : error).message;
  return reason.slice(0, 300).replace(/\.$/, "");
}
