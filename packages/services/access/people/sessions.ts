// A session hands out ordinary tokens that last a few minutes. So no other function, checkout least of all, has to know
// how people sign in.
import type { Shop } from "#platform/shop";
import type { Write } from "#platform/table";
import { HOUR, type Instant, MINUTE, Problem } from "#platform/values";
import { decrypt, encrypt } from "../integrations/encryption.ts";
import { credentials, hashSecret } from "../records.ts";
import { newSecret } from "../tokens.ts";
import { type Checks, type Identity, redeemCode, refresh, settingsOf, signOutAtProvider } from "./provider.ts";
import { ROLES, type Role, roles, type Session, sessions } from "./records.ts";
import type { Person } from "./rules/person.ts";
import { DEFAULT_SESSION_HOURS } from "./rules/settings.ts";

/** How long a change of a role, or of a person at the provider, can go unnoticed. */
const TOKEN_LIFETIME = 15 * MINUTE;

export interface Access {
  token: string;
  expiresAt: Instant;
  renewal: string;
  endsAt: Instant;
  person: Person;
  role: string;
  roles: Role[];
}

type Standing = Omit<Session, "token" | "revision">;

export async function signIn(
  shop: Shop,
  { callbackUrl, role, ...checks }: Checks & { callbackUrl: string; role?: string },
): Promise<Access> {
  const { issuer, sessionHours = DEFAULT_SESSION_HOURS } = settingsOf(shop);
  const identity = await redeemCode(shop, callbackUrl, checks);
  const renewal = newSecret();
  const hash = hashSecret(renewal);
  const standing = { hash, issuer, endsAt: shop.now() + sessionHours * HOUR, ...(await vouched(shop, hash, identity)) };
  return { renewal, ...(await issueToken(shop, standing, identity.person, { role })) };
}

/** Gives a new token in place of the last. Asked for a role that the person lacks, it takes the first that they have. */
export async function renewSession(shop: Shop, { renewal, role }: { renewal: string; role?: string }): Promise<Access> {
  const hash = hashSecret(renewal);
  const session = await liveSession(shop, hash);
  let identity = await identityOf(shop, session);
  if (session.vouchedUntil - shop.now() < (identity.tokens.refreshToken ? MINUTE : 1)) {
    identity = await refresh(shop, identity);
    // Stored before anything can refuse, since the provider may take each refresh token only once.
    const fresh = await vouched(shop, hash, identity);
    await shop.table.retrying(async () => {
      const before = await liveSession(shop, hash);
      await shop.table.write([sessions.save({ ...before, ...fresh, revision: before.revision + 1 }, before)]);
    });
  }
  return shop.table.retrying(async () => {
    const before = await liveSession(shop, hash);
    return { renewal, ...(await issueToken(shop, before, identity.person, { before, role })) };
  });
}

/** Ends the session at once. Gives the page that signs the person out at the provider too, if that can be had. */
export async function signOut(shop: Shop, request: { renewal: string; returnTo: string }): Promise<string | undefined> {
  const ended = await shop.table.retrying(async () => {
    const session = await sessions.load(shop.table, { hash: hashSecret(request.renewal) });
    if (session) await shop.table.write([sessions.remove(session), ...withdrawal(shop, session)]);
    return session;
  });
  if (ended?.issuer !== settingsOf(shop).issuer) return undefined;
  return signOutAtProvider(shop, (await identityOf(shop, ended)).tokens, request.returnTo);
}

/** A refresh token goes to no issuer but its own. */
async function liveSession(shop: Shop, hash: string): Promise<Session> {
  const { issuer } = settingsOf(shop);
  const session = await sessions.load(shop.table, { hash });
  if (session && session.endsAt > shop.now() && session.issuer === issuer) return session;
  throw new Problem("unauthenticated", "Your session has ended.");
}

async function identityOf(shop: Shop, { encryptedIdentity, hash }: Session): Promise<Identity> {
  return JSON.parse(await decrypt(shop, encryptedIdentity, hash));
}

/** A provider that gave no refresh token cannot be asked again, so its word stands for as long as its ID token. */
async function vouched(
  shop: Shop,
  hash: string,
  identity: Identity,
): Promise<Pick<Session, "encryptedIdentity" | "vouchedUntil">> {
  const askAgainAt = identity.tokens.refreshToken ? shop.now() + TOKEN_LIFETIME : Infinity;
  return {
    encryptedIdentity: await encrypt(shop, JSON.stringify(identity), hash),
    vouchedUntil: Math.min(askAgainAt, identity.expiresAt ?? Infinity),
  };
}

/** A token has one role. Joined, a role that writes at one location and one that reads at all would write at all. */
async function issueToken(
  shop: Shop,
  standing: Standing,
  person: Person,
  { before, role: wanted = before?.token.role }: { before?: Session; role?: string } = {},
): Promise<Omit<Access, "renewal">> {
  const own = await rolesOf(shop, person);
  const role = own.find(({ id }) => id === wanted) ?? own[0];
  if (!role) {
    throw new Problem("forbidden", `${person.name} has no role in this shop. Ask an administrator for one.`);
  }
  const { scopes, locations, channels } = role;
  const token = newSecret();
  const hash = hashSecret(token);
  const expiresAt = Math.min(shop.now() + TOKEN_LIFETIME, standing.vouchedUntil, standing.endsAt);
  const session = { ...standing, revision: (before?.revision ?? -1) + 1, token: { hash, role: role.id, expiresAt } };
  await shop.table.write([
    sessions.save(session, before),
    credentials.save({
      id: person.id,
      hash,
      scopes,
      locations,
      channels,
      expiresAt,
      person: { name: person.name, role: role.id },
    }),
    ...(before ? withdrawal(shop, before) : []),
  ]);
  return { token, expiresAt, endsAt: standing.endsAt, person, role: role.id, roles: own };
}

async function rolesOf(shop: Shop, { groups }: Person): Promise<Role[]> {
  const all = (await shop.table.all(ROLES)).flatMap((item) => roles.read(item) ?? []);
  return all.filter((role) => role.groups.some((group) => groups.includes(group)));
}

/** A token that has expired is left for DynamoDB to erase, since a deletion costs every warm function a round trip. */
function withdrawal(shop: Shop, { token }: Session): Write[] {
  return token.expiresAt > shop.now() ? [{ delete: credentials.key(token) }] : [];
}
