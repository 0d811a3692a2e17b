import { createHmac, randomUUID } from "node:crypto";
import type { HttpEvent } from "#platform/http";
import type { Shop } from "#platform/shop";
import { type Instant, MINUTE, Problem, SECOND } from "#platform/values";
import { actorOfIntegration } from "../actors.ts";
import { limitsOf, refuseIfExpired } from "../limits.ts";
import { hashSecret } from "../records.ts";
import { baseStrings, oauthParameters, percentEncode, type SignedRequest } from "../rules/oauth.ts";
import { decrypt } from "./encryption.ts";
import { nonces, type Secrets, signers } from "./records.ts";

const CLOCK_TOLERANCE = 10 * MINUTE;
const MAX_PARAMETER_LENGTH = 255;
// Older clients know only SHA-1. Its collisions do not bear on an HMAC.
const HASHES = new Map(Object.entries({ "HMAC-SHA256": "sha256", "HMAC-SHA1": "sha1" }));

export function isSigned({ headers }: HttpEvent): boolean {
  return /^oauth /i.test(headers.authorization ?? "");
}

function refused(why: string): Problem {
  return new Problem("unauthenticated", why);
}

/** Checks an OAuth 1.0a request. The integration is read each time, so a revocation takes effect at once. */
export async function authenticateSigned(shop: Shop, event: HttpEvent): Promise<Shop> {
  const request = signedRequestOf(event);
  const parameter = (name: string): string => {
    const value = request.oauth.get(`oauth_${name}`);
    if (value && value.length <= MAX_PARAMETER_LENGTH) return value;
    throw refused(`The Authorization header needs oauth_${name}, of at most ${MAX_PARAMETER_LENGTH} characters.`);
  };
  const hash = HASHES.get(parameter("signature_method"));
  if (!hash) throw refused("Sign the request with HMAC-SHA256 or HMAC-SHA1.");
  if ((request.oauth.get("oauth_version") ?? "1.0") !== "1.0") throw refused("oauth_version must be 1.0.");
  const signedAt = Number(parameter("timestamp")) * SECOND;
  if (!(Math.abs(signedAt - shop.now()) <= CLOCK_TOLERANCE)) {
    throw refused(`oauth_timestamp must be within ${CLOCK_TOLERANCE / MINUTE} minutes of now.`);
  }
  const consumerKey = parameter("consumer_key");
  const signer = await signers.load(shop.table, { consumerKey });
  if (!signer) throw refused("The consumer key is unknown or has been revoked.");
  const secrets: Secrets = JSON.parse(await decrypt(shop, signer.encryptedSecrets, consumerKey));
  const signature = { hash, value: parameter("signature") };
  if (!isSame(parameter("token"), secrets.accessToken) || !signatureHolds(request, secrets, signature)) {
    throw refused("The signature or the access token is wrong.");
  }
  refuseIfExpired(shop, signer, "integration");
  await spendNonce(shop, { consumerKey, nonce: parameter("nonce"), expiresAt: signedAt + CLOCK_TOLERANCE });
  return { ...shop, caller: { id: actorOfIntegration(signer.id), scopes: signer.scopes, ...limitsOf(signer) } };
}

function signedRequestOf({ headers, rawPath, rawQueryString, requestContext }: HttpEvent): SignedRequest {
  const scheme = headers["x-forwarded-proto"] ?? "https";
  const host = (headers.host ?? requestContext.domainName).replace(scheme === "https" ? /:443$/ : /:80$/, "");
  return {
    method: requestContext.http.method,
    origin: `${scheme}://${host}`.toLowerCase(),
    path: rawPath,
    query: rawQueryString,
    oauth: oauthParameters(headers.authorization ?? ""),
  };
}

/** Hashes are compared, so the time that it takes says nothing of where two secrets differ. */
function isSame(given: string, expected: string): boolean {
  return hashSecret(given) === hashSecret(expected);
}

function signatureHolds(request: SignedRequest, secrets: Secrets, signature: { hash: string; value: string }): boolean {
  const key = [secrets.consumerSecret, secrets.accessTokenSecret].map(percentEncode).join("&");
  return baseStrings(request).some((text) =>
    isSame(signature.value, createHmac(signature.hash, key).update(text).digest("base64")),
  );
}

/** A nonce is kept for as long as its timestamp would be accepted. */
function spendNonce(shop: Shop, use: { consumerKey: string; nonce: string; expiresAt: Instant }): Promise<void> {
  const record = { ...use, spentBy: randomUUID() };
  return shop.table.retrying(async (failures) => {
    const earlier = failures === 0 ? undefined : await nonces.load(shop.table, use);
    if (!earlier) await shop.table.write([nonces.save(record)]);
    else if (earlier.spentBy !== record.spentBy) throw refused("The nonce has been used. Sign each request anew.");
  });
}
