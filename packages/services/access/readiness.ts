import * as z from "zod";
import { grants } from "#platform/http";
import { defineMemory, type Shop } from "#platform/shop";
import { defineRecord, joinKey, newOrBelow } from "#platform/table";
import { DAY, type Instant, instant, MINUTE } from "#platform/values";
import { hasExpired } from "./limits.ts";
import { TOKENS, type Token, tokens } from "./records.ts";

const QUIET_PERIOD = 14 * DAY;

// Each scope to write brings the one to read with it.
const AFFECTED_SCOPES = ["read_products", "read_orders", "read_draft_orders", "read_shipping"];

interface DeprecatedUse {
  tokenId: string;
  /** An endpoint, with the parameter if only that is deprecated. */
  feature: string;
  lastAt: Instant;
}

const USES = "DEPRECATED_USES";

const uses = defineRecord<Omit<DeprecatedUse, "lastAt">, DeprecatedUse>({
  type: "deprecatedUse",
  key: ({ tokenId, feature }) => ({ pk: USES, sk: joinKey(tokenId, feature) }),
});

const lastNoted = defineMemory(() => new Map<string, Instant>());

/** Notes that the caller has used features that assume a single location. A busy app pays for it once a minute. */
export async function noteDeprecatedUse(shop: Shop, features: readonly string[]): Promise<void> {
  const lastAt = shop.now();
  const noted = lastNoted(shop);
  const note = async (feature: string): Promise<void> => {
    const item = uses.item({ tokenId: shop.caller.id, feature, lastAt });
    if (lastAt - (noted.get(item.sk) ?? 0) < MINUTE) return;
    await shop.table.writeUnlessOutdated({ put: { ...item, lastAt }, when: newOrBelow("lastAt", lastAt) });
    noted.set(item.sk, lastAt);
  };
  await Promise.all(features.map(note));
}

export const readinessView = z
  .object({
    ready: z.boolean(),
    reason: z.enum(["unaffected", "quiet", "new", "deprecated_use"]),
    readyAt: instant.optional().describe("When it will be ready, if it uses nothing deprecated until then"),
    deprecatedUses: z.array(z.object({ feature: z.string(), lastAt: instant })),
  })
  .meta({ id: "Readiness", description: "Whether the token's app can be trusted with several Tiendanube locations" });

export type Readiness = z.infer<typeof readinessView>;

function readinessOf({ scopes, createdAt }: Token, deprecatedUses: DeprecatedUse[], now: Instant): Readiness {
  if (!AFFECTED_SCOPES.some((scope) => grants(scopes, scope))) {
    return { ready: true, reason: "unaffected", deprecatedUses };
  }
  const readyAt = Math.max(createdAt, ...deprecatedUses.map(({ lastAt }) => lastAt)) + QUIET_PERIOD;
  if (readyAt <= now) return { ready: true, reason: "quiet", deprecatedUses };
  return { ready: false, reason: deprecatedUses.length > 0 ? "deprecated_use" : "new", readyAt, deprecatedUses };
}

/** Reads the uses on record, and gives what adds a token's readiness to it. */
export async function loadReadiness(shop: Shop): Promise<<T extends Token>(token: T) => T & { readiness: Readiness }> {
  const all = (await shop.table.unfiltered.all({ partition: USES })).flatMap((item) => uses.read(item) ?? []);
  const byToken = Map.groupBy(all, ({ tokenId }) => tokenId);
  return (token) => ({ ...token, readiness: readinessOf(token, byToken.get(token.id) ?? [], shop.now()) });
}

export async function unreadyTokens(shop: Shop): Promise<Token[]> {
  const [items, rated] = await Promise.all([shop.table.all({ partition: TOKENS }), loadReadiness(shop)]);
  return items
    .flatMap((item) => tokens.read(item) ?? [])
    .filter(
      (token) => token.revokedAt === undefined && !hasExpired(token, shop.now()) && !rated(token).readiness.ready,
    );
}
