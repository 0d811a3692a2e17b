import pMap from "p-map";
import { commit, type Outcome, type Stepper } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { isNew, PARALLEL, type Write } from "#platform/table";
import { digest, fieldError, fold, refuseIfAny } from "#platform/values";
import type { Subscription } from "../rules/subscription.ts";
import { accepted, asFiled, isAhead, named, type Usage, type UsageRequest } from "../rules/usage.ts";
import { subscriptions } from "../subscriptions/records.ts";
import { fileUsage } from "./filing.ts";
import { usageRecords } from "./records.ts";
import { GRAINS } from "./tallies.ts";

/** A record of a batch, with the hash that `commit` would have given it alone. */
interface Entry {
  usage: Usage;
  hash: string;
}

/** The subscriptions that records name, by folded id, and the hash under which each record's id is taken, if it is. */
async function lookUp(
  shop: Shop,
  records: readonly Pick<Usage, "id" | "subscription">[],
): Promise<{ known: Map<string, Subscription>; hashes: unknown[] }> {
  const items = await shop.table.getMany([
    ...records.map(usageRecords.key),
    ...records.map(({ subscription }) => subscriptions.key({ id: subscription })),
  ]);
  const known = new Map(items.flatMap((item) => subscriptions.read(item) ?? []).map((one) => [fold(one.id), one]));
  return { known, hashes: items.slice(0, records.length).map((item) => item?.hash) };
}

async function fileEntries(
  shop: Shop,
  entries: readonly Entry[],
  { known, mayRefuse }: { known: Map<string, Subscription>; mayRefuse: boolean },
): Promise<Write[]> {
  const groups = Map.groupBy(entries, ({ usage }) => known.get(fold(usage.subscription)));
  const file = async ([subscription, group]: [Subscription | undefined, Entry[]]): Promise<Write[]> => {
    // It was deleted while a large batch was under way.
    if (!subscription) return [];
    const records = group.map(({ usage, hash }) => ({
      put: { ...usageRecords.item(asFiled(subscription, usage)), hash },
      when: isNew,
    }));
    const usages = group.map(({ usage }) => usage);
    return [...records, ...(await fileUsage(shop, { subscription, usages, mayRefuse }))];
  };
  return (await pMap(groups, file, PARALLEL)).flat();
}

/** Records a batch that is too large for one transaction. A record whose id is taken meanwhile is left out. */
export const usageStepper: Stepper<Entry> = {
  id: "usage",
  // Its record and its gate, plus an event's tallies, or for a gauge its log, the head, a new page and the old page's deletion.
  weigh: ({ usage }) => 2 + (usage.at === undefined ? 4 : isAhead(usage) ? GRAINS.length : 1),
  async prepare(shop, entries) {
    const { known, hashes } = await lookUp(
      shop,
      entries.map(({ usage }) => usage),
    );
    const unrecorded = entries.filter((_, at) => hashes[at] === undefined);
    return fileEntries(shop, unrecorded, { known, mayRefuse: false });
  },
};

interface BatchSummary {
  recorded: number;
  repeated: number;
}

export async function recordUsageBatch(
  shop: Shop,
  { id, records }: { id?: string; records: UsageRequest[] },
): Promise<Outcome<BatchSummary>> {
  const now = shop.now();
  return commit(shop, { kind: "usage batch", id, content: records, stepper: usageStepper }, async (shop) => {
    const { known, hashes } = await lookUp(shop, records);
    const fresh = new Map<string, Entry>();
    const reused = records.flatMap((request, at) => {
      const [path, hash] = [["records", at], digest(request)];
      const taken = hashes[at] ?? fresh.get(request.id)?.hash;
      if (taken) return taken === hash ? [] : fieldError([...path, "id"], "Used before, with other content");
      const subscription = named(known.get(fold(request.subscription)), request, path);
      fresh.set(request.id, { usage: accepted(subscription, request, now, path), hash });
      return [];
    });
    refuseIfAny("id_reused", reused);
    const effects = [...fresh.values()];
    const writes = await fileEntries(shop, effects, { known, mayRefuse: true });
    const result = { recorded: fresh.size, repeated: records.length - fresh.size };
    return { result, work: { writes, claims: [], effects, context: null } };
  });
}
