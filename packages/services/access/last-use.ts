import { defineMemory, type Shop } from "#platform/shop";
import { defineRecord, newOrBelow } from "#platform/table";
import { type Instant, instant, MINUTE, SECOND } from "#platform/values";
import { hasNoToken } from "./actors.ts";

const PRECISION = 15 * MINUTE;

const LAST_USES = "LAST_USES";

interface Use {
  actor: string;
  at: Instant;
}

// A record of its own, since each write to a credential makes every warm function read again.
const lastUses = defineRecord<Pick<Use, "actor">, Use>({
  type: "lastUse",
  key: ({ actor }) => ({ pk: LAST_USES, sk: actor }),
});

const noted = defineMemory(() => new Map<string, Instant>());

function isDue(shop: Shop, { actor, at }: Use): boolean {
  return !hasNoToken(actor) && at - (noted(shop).get(actor) ?? -Infinity) >= PRECISION;
}

/** Stores a use, unless a recent one is known. It never fails: the next use tries again. */
export async function noteUse(shop: Shop, use: Use): Promise<void> {
  if (!isDue(shop, use)) return;
  noted(shop).set(use.actor, use.at);
  const write = { put: { ...lastUses.item(use), at: use.at }, when: newOrBelow("at", use.at) };
  await shop.table
    .within(SECOND)
    .writeUnlessOutdated(write)
    .catch((error: unknown) => {
      noted(shop).delete(use.actor);
      shop.log.warn("A token's use could not be noted", { error });
    });
}

/** Runs `work` and notes the caller's use. The stored use joins the first read, so all functions share one write. */
export async function notingUse<Result>(shop: Shop, work: (shop: Shop) => Promise<Result>): Promise<Result> {
  const use = { actor: shop.caller.id, at: shop.now() };
  if (!isDue(shop, use)) return work(shop);
  const table = shop.table.provided(lastUses.key(use), (item) => {
    const stored = lastUses.read(item);
    if (stored) noted(shop).set(use.actor, stored.at);
  });
  const result = await work({ ...shop, table });
  await noteUse({ ...shop, table }, use);
  return result;
}

/** Gives what adds `lastUsedAt` to a token or an integration. */
export async function loadLastUses(
  shop: Shop,
  actorOf: (id: string) => string = (id) => id,
): Promise<<T extends { id: string }>(holder: T) => T & { lastUsedAt?: Instant }> {
  const uses = (await shop.table.unfiltered.all({ partition: LAST_USES })).flatMap((item) => lastUses.read(item) ?? []);
  const byActor = new Map(uses.map(({ actor, at }) => [actor, at]));
  return (holder) => ({ ...holder, lastUsedAt: byActor.get(actorOf(holder.id)) });
}

export const lastUsedAt = instant.optional().describe("Up to 15 minutes before its last request that succeeded");
