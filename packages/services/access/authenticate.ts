import { type HttpEvent, STOREFRONT_SCOPE } from "#platform/http";
import { defineMemory, type Shop } from "#platform/shop";
import { Problem } from "#platform/values";
import { refuseIfExpired } from "./limits.ts";
import { type Credential, credentials, hashSecret } from "./records.ts";

const knownCredentials = defineMemory(() => new Map<string, Credential>());

function isStorefrontKey({ caller: { scopes } }: Shop): boolean {
  return scopes.length > 0 && scopes.every((scope) => scope === STOREFRONT_SCOPE);
}

/** Anyone may have a storefront's key, so it does not pass even where any token would do. */
export async function authenticate(shop: Shop, event: Pick<HttpEvent, "headers">): Promise<Shop> {
  const asCaller = await identify(shop, event);
  if (!isStorefrontKey(asCaller)) return asCaller;
  await asCaller.table.checkPreconditions();
  throw new Problem("forbidden", "A storefront's key opens only GET /v1/availability.");
}

/** Takes a storefront's key from the query, or else any token from the header. */
export async function authenticateStorefront(shop: Shop, event: HttpEvent): Promise<Shop> {
  const key = new URLSearchParams(event.rawQueryString).get("key");
  if (key === null) return identify(shop, event);
  if (!/^\S+$/.test(key)) throw new Problem("unauthenticated", "The key is empty or has white space.");
  const asCaller = await identify(shop, { headers: { authorization: `Bearer ${key}` } });
  if (isStorefrontKey(asCaller)) return asCaller;
  await asCaller.table.checkPreconditions();
  // Were it to work, it would end up in a page.
  throw new Problem(
    "forbidden",
    `A key must have the scope ${STOREFRONT_SCOPE} alone. Revoke this token if it is public.`,
  );
}

/**
 * A warm function takes a token that it has seen on trust only until the request's first read, which checks it
 * again in the same round trip. So a revocation takes effect at once, and checkout pays nothing for it.
 */
async function identify(shop: Shop, { headers }: Pick<HttpEvent, "headers">): Promise<Shop> {
  const secret = /^bearer +(\S+)$/i.exec(headers.authorization ?? "")?.[1];
  if (!secret) throw new Problem("unauthenticated", "Send a token in the header Authorization: Bearer TOKEN.");
  const hash = hashSecret(secret);
  const known = knownCredentials(shop);

  const accept = (credential: Credential | undefined): Credential => {
    known.delete(hash);
    if (!credential) throw new Problem("unauthenticated", "The token is unknown or has been revoked.");
    refuseIfExpired(shop, credential, "token");
    known.set(hash, credential);
    return credential;
  };

  const remembered = known.get(hash);
  const { hash: _, ...caller } = accept(remembered ?? (await credentials.load(shop.table, { hash })));
  if (!remembered) return { ...shop, caller };
  const table = shop.table.provided(credentials.key({ hash }), (item) => accept(credentials.read(item)));
  return { ...shop, caller, table };
}
