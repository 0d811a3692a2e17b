import { jobItem } from "#jobs";
import { defineMemory, type Shop } from "#shop";
import { Contention, defineRecord, type Item, joinKey, type Key, type Write } from "#table";
import { digest, type Instant, sum } from "#values";
import { levelPlugins } from "../rules/level-plugins.ts";
import { type Edit, entryName, Network } from "../rules/network.ts";
import type { Policy } from "../rules/position.ts";
import { REFRESH_JOB } from "./refresh-request.ts";

const NETWORK = "NETWORK";

/** The one small item that a request reads to learn whether the network in its memory still holds. */
interface Head {
  revision: number;
  layout: number;
  /** The sum of the entries' revisions. A query that straddled a change does not add up to it. */
  checksum: number;
}

type Entry = Edit & { revision: number; changedAt: Instant };

const heads = defineRecord<object, Head>({ type: "network", key: () => ({ pk: NETWORK, sk: "HEAD" }) });

export const networkEntries = defineRecord<Pick<Edit, "kind" | "name">, Entry>({
  type: "networkEntry",
  key: ({ kind, name }) => ({ pk: NETWORK, sk: joinKey(kind, entryName(name)) }),
});

export const NETWORK_HEAD: Key = heads.key({});

const NO_HEAD: Head = { revision: 0, layout: 0, checksum: 0 };

interface Snapshot {
  head: Head;
  /** By sort key. */
  entries: ReadonlyMap<string, Entry>;
  policy: Policy;
}

const memory = defineMemory<{ latest?: Snapshot }>(() => ({}));

function snapshotOf(shop: Shop, head: Head, entries: Snapshot["entries"]): Snapshot {
  const policy = { network: new Network(entries.values()), layout: head.layout, plugins: levelPlugins(shop.plugins) };
  return { head, entries, policy };
}

function remember(shop: Shop, snapshot: Snapshot): Snapshot {
  const remembered = memory(shop);
  if (snapshot.head.revision >= (remembered.latest?.head.revision ?? 0)) remembered.latest = snapshot;
  return snapshot;
}

async function snapshotAt(shop: Shop, headItem: Item | undefined): Promise<Snapshot> {
  const { latest } = memory(shop);
  if (latest && latest.head.revision >= (heads.read(headItem) ?? NO_HEAD).revision) return latest;
  return shop.table.retrying(async () => {
    const items = await shop.table.all({ partition: NETWORK });
    const head = heads.read(items.find(({ sk }) => sk === NETWORK_HEAD.sk)) ?? NO_HEAD;
    const entries = items.flatMap((item) => networkEntries.read(item) ?? []);
    if (sum(entries, ({ revision }) => revision) !== head.checksum) throw new Contention("The network is changing");
    return remember(shop, snapshotOf(shop, head, new Map(entries.map((one) => [networkEntries.key(one).sk, one]))));
  });
}

/** For a caller that has read `NETWORK_HEAD` along with other items. Costs a query only after a change. */
export async function policyAt(shop: Shop, headItem: Item | undefined): Promise<Policy> {
  return (await snapshotAt(shop, headItem)).policy;
}

export async function loadPolicy(shop: Shop): Promise<Policy> {
  return policyAt(shop, await shop.table.get(NETWORK_HEAD));
}

export async function loadNetwork(shop: Shop): Promise<Network> {
  return (await loadPolicy(shop)).network;
}

export interface NetworkChange<Result> {
  edits: Edit[];
  /** Of other records, in the same transaction. */
  writes?: Write[];
  result: Result;
}

/** Applies the edits that `decide` gives. Changes take turns, so `decide` may rely on the whole network. */
export function changeNetwork<Result>(
  shop: Shop,
  decide: (network: Network) => NetworkChange<Result> | Promise<NetworkChange<Result>>,
): Promise<Result> {
  let attempted: NetworkChange<Result> | undefined;
  return shop.table.retrying(async () => {
    const before = await snapshotAt(shop, await shop.table.get(NETWORK_HEAD));
    const { network } = before.policy;
    const isNews = ({ kind, name, value }: Edit): boolean => digest(network.get(kind, name)) !== digest(value);
    // Our last write may have got through although its answer was lost.
    if (attempted && !attempted.writes && !attempted.edits.some(isNews)) return attempted.result;
    attempted = await decide(network);
    const edits = attempted.edits.filter(isNews);
    const { writes = [] } = attempted;
    if (edits.length > 0) remember(shop, await store(shop, before, edits, writes));
    else await shop.table.write(writes);
    return attempted.result;
  });
}

async function store(shop: Shop, before: Snapshot, edits: Edit[], others: Write[]): Promise<Snapshot> {
  const revision = before.head.revision + 1;
  const entries = new Map(before.entries);
  const writes = edits.map((edit): Write => {
    const key = networkEntries.key(edit);
    const entry = { ...edit, revision, changedAt: shop.now() };
    if (edit.value === undefined) entries.delete(key.sk);
    else entries.set(key.sk, entry);
    return edit.value === undefined ? { delete: key } : { put: networkEntries.item(entry) };
  });
  const { network } = before.policy;
  const relaid = network.with(edits).layoutDigest !== network.layoutDigest;
  const head = {
    revision,
    layout: before.head.layout + (relaid ? 1 : 0),
    checksum: sum(entries.values(), (entry) => entry.revision),
  };
  if (relaid) writes.push({ put: jobItem(REFRESH_JOB, { payload: { layout: head.layout }, now: shop.now() }) });
  await shop.table.write([heads.save(head, before.head.revision > 0 ? before.head : undefined), ...writes, ...others]);
  return snapshotOf(shop, head, entries);
}
