import type { HttpEvent } from "#platform/http";
import { defineMemory, type Shop } from "#platform/shop";
import { Problem } from "#platform/values";
import { refuseIfExpired } from "./limits.ts";
import { type Credential, credentials, hashSecret } from "./records.ts";

const knownCredentials = defineMemory(() => new Map<string, Credential>());

/**
 * A warm function takes a token that it has seen on trust only until the request's first read, which checks it
 * again in the same round trip. So a revocation takes effect at once, and checkout pays nothing for it.
 */
export async function authenticate(shop: Shop, { headers }: Pick<HttpEvent, "headers">): Promise<Shop> {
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
