import { defineRecord, joinKey } from "#platform/table";
import { digest, type Instant } from "#platform/values";
import type { Rights } from "../limits.ts";
import { INTEGRATIONS } from "../records.ts";

export interface Integration extends Rights {
  id: string;
  revision: number;
  name: string;
  consumerKey: string;
  createdAt: Instant;
  revokedAt?: Instant;
}

export interface Secrets {
  consumerSecret: string;
  accessToken: string;
  accessTokenSecret: string;
}

/** What a request's consumer key leads to. It exists only while the integration is valid. */
export interface Signer extends Rights, Pick<Integration, "id" | "consumerKey"> {
  /** A signature can be checked only with the secrets themselves, so a hash would not do. */
  encryptedSecrets: string;
}

interface Nonce {
  consumerKey: string;
  nonce: string;
  /** Lets a request whose write lost its answer recognise its own record. */
  spentBy: string;
  expiresAt: Instant;
}

export const integrations = defineRecord<{ id: string }, Integration>({
  type: "integration",
  key: ({ id }) => ({ pk: INTEGRATIONS, sk: id }),
});

export const signers = defineRecord<{ consumerKey: string }, Signer>({
  type: "signer",
  key: ({ consumerKey }) => ({ pk: joinKey("SIGNER", digest(consumerKey)), sk: "SIGNER" }),
});

export const nonces = defineRecord<Pick<Nonce, "consumerKey" | "nonce">, Nonce>({
  type: "nonce",
  key: ({ consumerKey, nonce }) => ({ pk: joinKey("NONCE", digest([consumerKey, nonce])), sk: "NONCE" }),
  expiresAt: ({ expiresAt }) => expiresAt,
});
