import { createHash } from "node:crypto";
import type { Caller } from "#platform/shop";
import { defineRecord, joinKey } from "#platform/table";
import type { Instant } from "#platform/values";
import { limitsOf, type Rights } from "./limits.ts";

export interface Token extends Rights {
  id: string;
  revision: number;
  name: string;
  hash: string;
  createdAt: Instant;
  revokedAt?: Instant;
}

/** What a request's secret leads to. It exists only until the token is revoked. */
export interface Credential extends Caller {
  hash: string;
}

export const TOKENS = "TOKENS";
export const INTEGRATIONS = "INTEGRATIONS";

export const tokens = defineRecord<{ id: string }, Token>({
  type: "token",
  key: ({ id }) => ({ pk: TOKENS, sk: id }),
});

export const credentials = defineRecord<{ hash: string }, Credential>({
  type: "credential",
  key: ({ hash }) => ({ pk: joinKey("CREDENTIAL", hash), sk: "CREDENTIAL" }),
  // A token's stays, so that its holder is told that it has expired.
  expiresAt: ({ person, expiresAt }) => person && expiresAt,
});

export function credentialOf(token: Token): Credential {
  const { id, hash, scopes } = token;
  return { id, hash, scopes, ...limitsOf(token) };
}

// A secret is 256 random bits, so a slow password hash would add nothing.
export function hashSecret(secret: string): string {
  return createHash("sha256").update(secret).digest("base64url");
}
