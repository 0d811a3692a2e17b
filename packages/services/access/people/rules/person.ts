import { groupsClaimOf, type SignInSettings } from "./settings.ts";

export type Claims = { sub: string } & Record<string, unknown>;

export interface Person {
  /** The provider's own id for them, which never changes. */
  subject: string;
  /** What the ledger calls them. */
  id: string;
  name: string;
  groups: string[];
}

const MAX_NAME_LENGTH = 255;

function nameIn(value: unknown): string | undefined {
  const isName = typeof value === "string" && value.length <= MAX_NAME_LENGTH && /^[^\p{Cc}\p{Cs}]+$/u.test(value);
  return isName ? value : undefined;
}

/** An address that no one has verified could be a colleague's. Cognito may give the flag as text. */
function ledgerName(claims: Claims, { nameClaim }: SignInSettings): string | undefined {
  if (nameClaim) return nameIn(claims[nameClaim]);
  return String(claims.email_verified) === "true" ? nameIn(claims.email) : undefined;
}

/** Whether they say all that `personIn` looks for. Some providers keep an ID token thin, and tell the rest on request. */
export function isComplete(claims: Claims, settings: SignInSettings): boolean {
  return claims[groupsClaimOf(settings)] !== undefined && claims[settings.nameClaim ?? "email"] !== undefined;
}

export function personIn(claims: Claims, settings: SignInSettings): Person {
  const known = ledgerName(claims, settings) ?? claims.sub;
  return {
    subject: claims.sub,
    id: `person:${known}`,
    name: nameIn(claims.name) ?? nameIn(claims.email) ?? known,
    groups: [claims[groupsClaimOf(settings)]].flat().filter((group) => typeof group === "string"),
  };
}
