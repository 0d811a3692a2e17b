import { type Command, commit } from "#platform/commands";
import { defineMemory, type Shop, unfiltered } from "#platform/shop";
import {
  Contention,
  defineRecord,
  type Item,
  joinKey,
  type Key,
  MAX_TRANSACTION_ITEMS,
  type Write,
} from "#platform/table";
import { digest, type Instant, isLimited, Problem, sum } from "#platform/values";
import { rebuildJob } from "./refresh-request.ts";
import { levelPlugins } from "./rules/level-plugins.ts";
import { type Edit, entryName, Network } from "./rules/network.ts";
import type { Policy } from "./rules/policy.ts";
import { partWithinReach } from "./rules/reach.ts";

const NETWORK = "NETWORK";

/** The one small item that a request reads to learn whether the network in its memory still holds. */
interface Head {
  revision: number;
  layout: number;
  /** The sum of the entries' revisions. A query that straddled a change does not add up to it. */
  checksum: number;
  /** The sort keys of the entries that each of the last revisions changed, the newest first. */
  changes?: string[][];
}

// Enough for a warm function to catch up on, and few enough to keep the head small.
const MAX_NOTED_EDITS = 32;

type Entry = Edit & { revision: number; changedAt: Instant };

export const heads = defineRecord<object, Head>({ type: "network", key: () => ({ pk: NETWORK, sk: "HEAD" }) });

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

async function snapshotAt(asCaller: Shop, headItem: Item | undefined): Promise<Snapshot> {
  // What is remembered serves every later caller.
  const shop = unfiltered(asCaller);
  const { latest } = memory(shop);
  const wanted = heads.read(headItem) ?? NO_HEAD;
  if (latest && latest.head.revision >= wanted.revision) return latest;
  const patched = latest && (await caughtUp(shop, latest, wanted));
  if (patched) return remember(shop, patched);
  return shop.table.retrying(async () => {
    const items = await shop.table.all({ partition: NETWORK });
    const head = heads.read(items.find(({ sk }) => sk === NETWORK_HEAD.sk)) ?? NO_HEAD;
    const entries = items.flatMap((item) => networkEntries.read(item) ?? []);
    if (checksumOf(entries) !== head.checksum) throw new Contention("The network is changing");
    return remember(shop, snapshotOf(shop, head, new Map(entries.map((one) => [networkEntries.key(one).sk, one]))));
  });
}

/** Reads only the entries that have changed since `known`. Gives nothing if the head no longer names them all. */
async function caughtUp(shop: Shop, known: Snapshot, head: Head): Promise<Snapshot | undefined> {
  const { changes = [], revision, checksum } = head;
  const behind = revision - known.head.revision;
  if (behind > changes.length) return undefined;
  const changed = changes.slice(0, behind).flat();
  const items = await shop.table.getMany(changed.map((sk) => ({ pk: NETWORK, sk })));
  const entries = new Map(known.entries);
  for (const [at, sk] of changed.entries()) {
    const entry = networkEntries.read(items[at]);
    if (entry && entry.revision > revision) return undefined;
    if (entry) entries.set(sk, entry);
    else entries.delete(sk);
  }
  return checksumOf(entries.values()) === checksum ? snapshotOf(shop, head, entries) : undefined;
}

function checksumOf(entries: Iterable<Entry>): number {
  return sum(entries, ({ revision }) => revision);
}

/** As many of the newest changes as the head has room for. */
function noted(changes: string[][]): string[][] {
  let edits = 0;
  return changes.filter(({ length }) => {
    edits += length;
    return edits <= MAX_NOTED_EDITS;
  });
}

/** For a caller that has read `NETWORK_HEAD` along with other items. It reads more only after a change. */
export async function policyAt(shop: Shop, headItem: Item | undefined): Promise<Policy> {
  const { policy } = await snapshotAt(shop, headItem);
  return isLimited(shop.caller) ? { ...policy, network: asSeenBy(shop, policy.network) } : policy;
}

function asSeenBy({ caller }: Shop, network: Network): Network {
  return isLimited(caller) ? new Network(network, caller) : network;
}

export async function loadPolicy(shop: Shop): Promise<Policy> {
  return policyAt(shop, await shop.table.get(NETWORK_HEAD));
}

/** Outside a command's decision, a limited caller gets only its own part. */
export async function loadNetwork(shop: Shop): Promise<Network> {
  const { network } = await loadPolicy(shop);
  return shop.table.isFiltered ? partWithinReach(network) : network;
}

/** It may be out of date, so it serves only to guess what to read. */
export function lastSeenNetwork(shop: Shop): Network | undefined {
  return memory(shop).latest?.policy.network;
}

export interface NetworkChange<Result> {
  edits: Edit[];
  /** Of other records, in the same transaction. */
  writes?: Write[];
  result: Result;
}

type Decide<Result> = (network: Network, layout: number) => NetworkChange<Result> | Promise<NetworkChange<Result>>;

// One transaction also holds the head, the refresh job and a receipt.
const MAX_EDITS = MAX_TRANSACTION_ITEMS - 3;

function realEdits({ policy: { network } }: Snapshot, edits: Edit[]): Edit[] {
  return edits.filter(({ kind, name, value }) => digest(network.get(kind, name)) !== digest(value));
}

/**
 * Applies the edits that `decide` gives. Changes take turns, so `decide` may rely on the whole network. With a
 * `command` that has an id, a repeat gives the first result and changes nothing.
 */
export function changeNetwork<Result>(shop: Shop, decide: Decide<Result>, command?: Command): Promise<Result> {
  if (command?.id !== undefined) return changeOnce(shop, decide, command);
  let attempted: NetworkChange<Result> | undefined;
  return shop.table.retrying(async () => {
    const before = await snapshotAt(shop, await shop.table.get(NETWORK_HEAD));
    // Our last write may have got through although its answer was lost.
    if (attempted && !attempted.writes && realEdits(before, attempted.edits).length === 0) return attempted.result;
    attempted = await decide(asSeenBy(shop, before.policy.network), before.head.layout);
    const { writes, after } = prepare(shop, before, attempted);
    await shop.table.write(writes);
    remember(shop, after);
    return attempted.result;
  });
}

async function changeOnce<Result>(shop: Shop, decide: Decide<Result>, command: Command): Promise<Result> {
  const outcome = await commit(shop, command, async (shop) => {
    const before = await snapshotAt(shop, await shop.table.get(NETWORK_HEAD));
    const change = await decide(asSeenBy(shop, before.policy.network), before.head.layout);
    return { result: change.result, writes: prepare(shop, before, change).writes };
  });
  return outcome.result;
}

function prepare(shop: Shop, before: Snapshot, change: NetworkChange<unknown>): { writes: Write[]; after: Snapshot } {
  const edits = realEdits(before, change.edits);
  const { writes: others = [] } = change;
  if (edits.length === 0) return { writes: others, after: before };
  if (edits.length > MAX_EDITS) {
    throw new Problem("too_large", `One request may change at most ${MAX_EDITS} locations, stocks and channels.`);
  }
  const revision = before.head.revision + 1;
  const entries = new Map(before.entries);
  const writes = edits.map((edit): Write => {
    const key = networkEntries.key(edit);
    const entry = { ...edit, revision, changedAt: shop.now() };
    if (edit.value === undefined) entries.delete(key.sk);
    else entries.set(key.sk, entry);
    return edit.value === undefined ? { delete: key } : { put: networkEntries.item(entry) };
  });
  const relaid = before.policy.network.isRelaidBy(edits);
  const head = {
    revision,
    layout: before.head.layout + (relaid ? 1 : 0),
    checksum: checksumOf(entries.values()),
    changes: noted([edits.map((edit) => networkEntries.key(edit).sk), ...(before.head.changes ?? [])]),
  };
  if (relaid) writes.push({ put: rebuildJob(shop, head.layout) });
  const saved = heads.save(head, before.head.revision > 0 ? before.head : undefined);
  return { writes: [saved, ...writes, ...others], after: snapshotOf(shop, head, entries) };
}
