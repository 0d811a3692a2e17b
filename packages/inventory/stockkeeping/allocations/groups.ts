import { randomBytes } from "node:crypto";
import { bookOf, loadBooks } from "#inventory/books";
import { divide, NOTHING_DRAWN } from "#inventory/books/rules";
import { loadNetwork } from "#inventory/network";
import { type Channel, type Network, referenced, requested, type StockId, stocksOf } from "#inventory/network/rules";
import { commit } from "#platform/commands";
import type { Shop } from "#platform/shop";
import type { Page, Paging } from "#platform/table";
import { fold, found, type Instant, invalid, type Quantity, sameName } from "#platform/values";
import { groups, groupsOf, groupWrites } from "./group-records.ts";
import type { Allocation, Group, GroupChange } from "./rules/group.ts";

export interface GroupDraft extends Pick<Group, "sku" | "active" | "from" | "until" | "extensions"> {
  /** Moves the group to this one of the channel's stocks. */
  toStock?: StockId;
  allocations: Pick<Allocation, "id" | "location" | "quantity" | "extensions">[];
}

/**
 * Changes some of a channel's groups together. `edit` gets each group, or undefined for one that is not there, and
 * gives each back the same way. An allocation that keeps its id, location and SKU keeps what was drawn from it.
 */
export async function editGroups(
  shop: Shop,
  { channel: channelName, ids }: { channel: string; ids: readonly string[] },
  edit: (groups: (Group | undefined)[]) => (GroupDraft | undefined)[],
): Promise<GroupChange[]> {
  const { result } = await commit(shop, { kind: "groups", content: null }, async (shop) => {
    const network = await loadNetwork(shop);
    const channel = requested(network, "channel", channelName);
    const stored = (await shop.table.getMany(ids.map((id) => groups.key({ channel: channel.code, id })))).map(
      groups.read,
    );
    const drafts = edit(stored);
    const unclaimed = stored.flatMap((group) => group?.allocations.map((one) => ({ group, one })) ?? []);
    const changes = ids.map((id, at): GroupChange => {
      const [before, draft] = [stored[at], drafts[at]];
      const stock = stockOfGroup(channel, before, draft?.toStock);
      const head = {
        channel: channel.code,
        stock,
        id: before?.id ?? id,
        revision: (before?.revision ?? 0) + 1,
      };
      const times = { createdAt: before?.createdAt ?? shop.now(), updatedAt: shop.now() };
      const keying = { network, stock, before, now: shop.now() };
      const allocations =
        draft &&
        keyed(draft, { ...keying, claim: (one) => claim(unclaimed, { ...one, sku: draft.sku, stock, before }) });
      return {
        before,
        after: draft &&
          allocations && { extensions: before?.extensions, ...withoutMove(draft), ...head, ...times, allocations },
      };
    });
    return { result: changes, writes: await groupWrites(shop, changes) };
  });
  return result;
}

function withoutMove({ toStock, ...draft }: GroupDraft): GroupDraft {
  return draft;
}

/** A group stays with its stock for as long as the channel sells from that. */
function stockOfGroup(channel: Channel, before: Group | undefined, toStock: StockId | undefined): StockId {
  const stocks = stocksOf(channel);
  if (toStock !== undefined && !stocks.includes(toStock)) {
    throw invalid(["stock"], `The channel ${channel.code} does not sell from stock ${toStock}`);
  }
  return toStock ?? stocks.find((stock) => stock === before?.stock) ?? channel.stock;
}

/** Finds the stored allocation that this one continues, preferring its own group's, and removes it from `unclaimed`. */
function claim(
  unclaimed: { group: Group; one: Allocation }[],
  { id, location, sku, stock, before }: { id: string; location: string; sku: string; stock: StockId; before?: Group },
): Allocation | undefined {
  const alike = unclaimed.filter(
    ({ group, one }) =>
      group.stock === stock && sameName(group.sku, sku) && sameName(one.id, id) && one.location === location,
  );
  const earlier = alike.find(({ group }) => group === before) ?? alike[0];
  if (earlier) unclaimed.splice(unclaimed.indexOf(earlier), 1);
  return earlier?.one;
}

interface Keying {
  network: Network;
  stock: StockId;
  before?: Group;
  now: Instant;
  claim(allocation: { id: string; location: string }): Allocation | undefined;
}

function keyed(draft: GroupDraft, { network, stock, before, now, claim }: Keying): Allocation[] {
  if ((draft.from ?? -Infinity) >= (draft.until ?? Infinity)) throw invalid(["until"], "Must be after from");
  const seen = new Set<string>();
  return draft.allocations.map((allocation, at) => {
    const path = ["allocations", at];
    // An allocation may outlive its location, and must not stand in the way of other changes to its group.
    const kept = before?.allocations.find((one) => one.id === allocation.id && one.location === allocation.location);
    const location = kept?.location ?? referenced(network, "location", allocation.location, [...path, "location"]).code;
    if (seen.has(fold(allocation.id))) throw invalid(path, `"${allocation.id}" is listed twice`);
    seen.add(fold(allocation.id));
    const old = claim({ id: allocation.id, location });
    if (!old && !network.stocksServedBy(location).includes(stock)) {
      throw invalid([...path, "location"], `The channel's stock ${stock} does not list ${location}`);
    }
    const { key = randomBytes(5).toString("hex"), revision = 0, createdAt = now, extensions } = old ?? {};
    const isAsItWas = old?.quantity === allocation.quantity && before?.allocations.includes(old);
    const change = isAsItWas ? { revision, updatedAt: old.updatedAt } : { revision: revision + 1, updatedAt: now };
    return { extensions, ...allocation, location, key, createdAt, ...change };
  });
}

export async function getGroup(shop: Shop, address: Pick<Group, "channel" | "id">): Promise<Group> {
  return found(await groups.load(shop.table, address), `allocation group "${address.id}" of ${address.channel}`);
}

export async function listGroups(shop: Shop, channel: string, paging: Paging): Promise<Page<Group>> {
  requested(await loadNetwork(shop), "channel", channel);
  return shop.table.page(groupsOf(channel), paging, groups.read);
}

export interface GroupState extends Group {
  /** `used` has been ordered; `salable` is what the channel can draw now, which a loss or the period may limit. */
  allocations: (Allocation & { used: Quantity; salable: Quantity })[];
}

export async function withUse(shop: Shop, stored: readonly Group[]): Promise<GroupState[]> {
  const books = await loadBooks(shop, stored);
  return stored.map((group) => {
    const { position } = bookOf(books, group.sku);
    const { shares } = divide(position, books.policy.network);
    const allocations = group.allocations.map((allocation) => ({
      ...allocation,
      used: (position.drawn[allocation.key] ?? NOTHING_DRAWN).used,
      salable: shares.find(({ allotment }) => allotment.key === allocation.key)?.free ?? 0,
    }));
    return { ...group, sku: position.sku, allocations };
  });
}
