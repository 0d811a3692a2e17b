import { defineRecord, joinKey } from "#platform/table";
import type { Instant, Reach } from "#platform/values";

export interface Role extends Reach {
  id: string;
  revision: number;
  name: string;
  groups: string[];
  scopes: string[];
}

export const ROLES = { partition: "ROLES" };

export const roles = defineRecord<{ id: string }, Role>({
  type: "role",
  key: ({ id }) => ({ pk: ROLES.partition, sk: id }),
});

export interface Session {
  /** Of the secret that renews it. */
  hash: string;
  revision: number;
  issuer: string;
  /** An `Identity`. It has the provider's tokens, which a backup must not give away. */
  encryptedIdentity: string;
  /** After this the provider is asked again. */
  vouchedUntil: Instant;
  endsAt: Instant;
  /** Its one token that may still work. */
  token: { hash: string; role: string; expiresAt: Instant };
}

export const sessions = defineRecord<{ hash: string }, Session>({
  type: "session",
  key: ({ hash }) => ({ pk: joinKey("SESSION", hash), sk: "SESSION" }),
  expiresAt: ({ endsAt }) => endsAt,
});
