import { randomBytes, randomUUID } from "node:crypto";
import { commit, type Outcome } from "#platform/commands";
import { ALL_SCOPES } from "#platform/http";
import type { Shop } from "#platform/shop";
import type { Page, Paging } from "#platform/table";
import { found } from "#platform/values";
import { claimId } from "./actors.ts";
import { type Rights, refuseBeyondCaller, rightsFrom } from "./limits.ts";
import { credentialOf, credentials, hashSecret, TOKENS, type Token, tokens } from "./records.ts";

const ADMIN_ID = "admin";

export interface TokenRequest extends Rights {
  id?: string;
  name: string;
}

export function newSecret(): string {
  return `sy_${randomBytes(32).toString("base64url")}`;
}

/** The secret is in the first answer only: it is stored nowhere, so a repeat cannot have it. */
export async function createToken(shop: Shop, request: TokenRequest): Promise<Outcome<Token & { token?: string }>> {
  const { id = randomUUID(), name } = request;
  const secret = newSecret();
  const { result, repeated } = await commit(shop, { kind: "token", id, content: request }, async (shop) => {
    const rights = rightsFrom(shop, request);
    const writes = [await claimId(shop, "token", id)];
    const token = { id, revision: 0, name, ...rights, hash: hashSecret(secret), createdAt: shop.now() };
    return { result: token, records: [tokens.item(token), credentials.item(credentialOf(token))], writes };
  });
  return { result: repeated ? result : { ...result, token: secret }, repeated };
}

export async function getToken(shop: Shop, id: string): Promise<Token> {
  return found(await tokens.load(shop.table, { id }), `token "${id}"`);
}

export function listTokens(shop: Shop, paging: Paging): Promise<Page<Token>> {
  return shop.table.page({ partition: TOKENS }, paging, tokens.read);
}

/** The record stays, because ledger entries name it as their actor. */
export function revokeToken(shop: Shop, id: string): Promise<void> {
  return shop.table.retrying(async () => {
    const token = await getToken(shop, id);
    refuseBeyondCaller(shop, token);
    if (token.revokedAt !== undefined) return;
    const revoked = { ...token, revision: token.revision + 1, revokedAt: shop.now() };
    await shop.table.write([tokens.save(revoked, token), credentials.remove(credentialOf(token))]);
  });
}

/** Makes `secret` the admin token in place of the one before. A secret that was revoked stays revoked. */
export function installAdminToken(shop: Shop, secret: string): Promise<void> {
  const hash = hashSecret(secret);
  return shop.table.retrying(async () => {
    const before = await tokens.load(shop.table, { id: ADMIN_ID });
    if (before?.hash === hash) return;
    const revision = (before?.revision ?? -1) + 1;
    const admin = { id: ADMIN_ID, revision, name: "Admin", scopes: [ALL_SCOPES], hash, createdAt: shop.now() };
    await shop.table.write([
      tokens.save(admin, before),
      { put: credentials.item(credentialOf(admin)) },
      ...(before ? [credentials.remove(credentialOf(before))] : []),
    ]);
  });
}
