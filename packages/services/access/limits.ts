import * as z from "zod";
import { ALL_SCOPES, grants, SCOPES } from "#platform/http";
import type { Caller, Shop } from "#platform/shop";
import {
  code,
  fieldError,
  type Instant,
  instant,
  invalid,
  isAmong,
  isLimited,
  isWithin,
  outOfReach,
  Problem,
  REACH_KINDS,
  type Reach,
  refuseIfAny,
  toIso,
} from "#platform/values";

const MAX_CODES = 100;

export interface Limits extends Reach {
  expiresAt?: Instant;
}

/** What a token, an integration or a role may do. */
export interface Rights extends Limits {
  scopes: string[];
}

const codes = z.array(code).min(1).max(MAX_CODES).optional();

export const rightsFields = {
  scopes: z
    .array(z.enum([ALL_SCOPES, ...SCOPES]))
    .min(1)
    .max(100),
  locations: codes.describe("Limits it to these. Your own by default"),
  channels: codes.describe("Limits it to these. Your own by default"),
  expiresAt: instant.optional().describe("Your own by default"),
};

const shownCodes = z.array(z.string()).readonly().optional();

export const limitsView = { locations: shownCodes, channels: shownCodes, expiresAt: instant.optional() };

/** The limits that bind what a caller makes. A person's sign-in ends within minutes, which is no limit on the person. */
export function limitsOf({ locations, channels, expiresAt, person }: Limits & Pick<Caller, "person">): Limits {
  return { locations, channels, expiresAt: person ? undefined : expiresAt };
}

/** The rights of something that the caller makes: those asked for, with the caller's own limits where none are. */
export function rightsFrom(shop: Shop, asked: Rights): Rights {
  const own = limitsOf(shop.caller);
  const { scopes, locations = own.locations, channels = own.channels, expiresAt = own.expiresAt } = asked;
  const rights = { scopes, locations, channels, expiresAt };
  refuseBeyondCaller(shop, rights);
  if (expiresAt !== undefined && expiresAt <= shop.now()) throw invalid(["expiresAt"], "Must be in the future");
  return rights;
}

/** No one may hand out, or take away, more than they hold themselves. */
export function refuseBeyondCaller({ caller }: Shop, rights: Rights): void {
  const scopes = rights.scopes.flatMap((scope, at) =>
    grants(caller.scopes, scope) ? [] : fieldError(["scopes", at], `Your own token lacks ${scope}`),
  );
  const places = (isLimited(caller) ? REACH_KINDS : []).flatMap((kind) =>
    (rights[kind] ?? []).flatMap((code, at) =>
      isAmong(caller[kind], code) ? [] : fieldError([kind, at], `Your own token's ${kind} do not include ${code}`),
    ),
  );
  refuseIfAny("forbidden", [...scopes, ...places]);
  if (!isWithin(rights, caller)) throw outOfReach("What has fewer limits than you have");
  const { expiresAt } = limitsOf(caller);
  if (expiresAt !== undefined && (rights.expiresAt ?? Infinity) > expiresAt) {
    const message = `It would outlast your own token, which expires at ${toIso(expiresAt)}`;
    refuseIfAny("forbidden", [fieldError(["expiresAt"], message)]);
  }
}

export function hasExpired({ expiresAt = Infinity }: Limits, now: Instant): boolean {
  return expiresAt <= now;
}

export function refuseIfExpired(shop: Shop, limits: Limits, what: string): void {
  if (!hasExpired(limits, shop.now())) return;
  throw new Problem("unauthenticated", `The ${what} expired at ${toIso(limits.expiresAt ?? 0)}.`);
}
