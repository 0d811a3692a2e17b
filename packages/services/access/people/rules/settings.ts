export interface SignInSettings {
  /** The provider's address, as its ID tokens name it in `iss`. */
  issuer: string;
  clientId: string;
  /** The claim that lists a person's groups. By default `groups`, and for Cognito `cognito:groups`. */
  groupsClaim?: string;
  /** The claim that names a person in the ledger. By default a verified `email`, or else `sub`. */
  nameClaim?: string;
  /** More parameters for the provider's sign-in page, as a query: `prompt=consent`, or a `scope` in place of ours. */
  parameters?: string;
  /** How long a person stays signed in. 12 by default. */
  sessionHours?: number;
}

export const SIGN_IN = "STOCKYARD_SIGN_IN";
export const CLIENT_SECRET = "STOCKYARD_CLIENT_SECRET";
export const DEFAULT_SESSION_HOURS = 12;

const MAX_SESSION_HOURS = 30 * 24;
const LOOPBACK = ["127.0.0.1", "localhost", "[::1]"];
const COGNITO = /^https:\/\/(issuer-)?cognito-idp\.[\w-]+\.amazonaws\.com(\.cn)?\//;
const WANTED_SCOPES = ["email", "profile", "groups", "offline_access"];

export function checkSignIn({ issuer, clientId, sessionHours = DEFAULT_SESSION_HOURS }: SignInSettings): void {
  const url = URL.parse(issuer);
  const isSafe = url?.protocol === "https:" || (url?.protocol === "http:" && LOOPBACK.includes(url.hostname));
  if (!isSafe) throw new Error(`The issuer "${issuer}" must start with https://, or with http:// on this machine.`);
  // Given the address of the document, the library would believe whichever issuer it names.
  if (issuer.includes("/.well-known/")) throw new Error("Give the issuer without /.well-known/ and what follows it.");
  if (!clientId) throw new Error("An issuer needs the id of the client that you registered there.");
  if (!(sessionHours >= 1 && sessionHours <= MAX_SESSION_HOURS)) {
    throw new Error(`A session lasts from 1 to ${MAX_SESSION_HOURS} hours.`);
  }
}

/** A provider may refuse a scope that it does not know, as Cognito does `offline_access`. */
export function scopeFor(supported: readonly string[] = ["email", "profile"]): string {
  return ["openid", ...WANTED_SCOPES.filter((scope) => supported.includes(scope))].join(" ");
}

export function groupsClaimOf({ issuer, groupsClaim }: SignInSettings): string {
  return groupsClaim ?? (COGNITO.test(issuer) ? "cognito:groups" : "groups");
}

/** Cognito lists an `end_session_endpoint`, but that takes a parameter of its own and not the standard's. */
export function signOutParameters(
  { issuer }: SignInSettings,
  returnTo: string,
  idToken: string,
): Record<string, string> {
  return COGNITO.test(issuer)
    ? { logout_uri: returnTo }
    : { post_logout_redirect_uri: returnTo, id_token_hint: idToken };
}
