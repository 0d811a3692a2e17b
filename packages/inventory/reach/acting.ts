import pMap from "p-map";
import { isLogged, logEntriesFor, type Written } from "#inventory/changes";
import { loadPolicy, NETWORK_HEAD, policyAt } from "#inventory/network";
import { Network } from "#inventory/network/rules";
import { orderRevisions } from "#inventory/orders";
import type { Order } from "#inventory/orders/rules";
import type { Caller, Shop } from "#platform/shop";
import {
  type Item,
  isNew,
  type Key,
  keyText,
  keyWritten,
  PARALLEL,
  type Supervisor,
  type Write,
} from "#platform/table";
import { isLimited, type Json, outOfReach, type Reach } from "#platform/values";
import { refuseOutflow } from "./outflow.ts";
import { ownParts } from "./rules/answers.ts";
import { allows, BOOKKEEPING, READ_ONLY, RULES, type Rule } from "./rules/records.ts";

// Far more than one command reads. What has been forgotten is read again.
const MAX_REMEMBERED = 20_000;

/** The shop as `caller` may use it. Every request and every job that acts for someone goes through this. */
export function actingAs(opened: Shop, caller: Caller): Shop {
  const shop = { ...opened, caller, table: opened.table.unsupervised };
  return { ...shop, table: shop.table.supervised(supervisorOf(shop)) };
}

function ruleFor(type: string): Rule {
  const rule = RULES[type];
  if (!rule) throw outOfReach(`A record of the type ${type}`);
  return rule;
}

function recordIn(item: Item): never {
  // A receipt's data is the command's result.
  return (item.type === "receipt" ? item : item.data) as never;
}

function supervisorOf(shop: Shop): Supervisor {
  const isConfined = isLimited(shop.caller);
  const seen = new Map<string, Item | undefined>();
  let network: Promise<Network> | undefined;

  async function stored(key: Key): Promise<Item | undefined> {
    return seen.has(keyText(key)) ? seen.get(keyText(key)) : shop.table.get(key);
  }

  /** A command has read the head along with its books, so this costs an order nothing. */
  function loadNetworkOnce(): Promise<Network> {
    network ??= stored(NETWORK_HEAD)
      .then(async (head) => (await policyAt(shop, head)).network)
      .catch((error: unknown) => {
        network = undefined;
        throw error;
      });
    return network;
  }

  async function shows(item: Item): Promise<boolean> {
    const rule = ruleFor(item.type);
    return rule === READ_ONLY || rule === BOOKKEEPING || rule.shows(await loadNetworkOnce(), recordIn(item));
  }

  /** A write as the record before and after it. Nothing, if no one has to look at it. */
  async function writtenBy(write: Write): Promise<Written[]> {
    if ("check" in write) return [];
    const key = keyWritten(write);
    const next = "put" in write ? write.put : "update" in write ? write.set : undefined;
    const type = String(next?.type ?? (await stored(key))?.type ?? "");
    if (type === "" || !(isLogged(type) || (isConfined && RULES[type] !== BOOKKEEPING))) return [];
    // An order only adds to a position's counters.
    if ("update" in write && next?.data === undefined && isLogged(type)) return [];
    const after = next?.data;
    if (type === orderRevisions.type) {
      const { id, revision } = after as Order;
      const before = revision > 0 ? await stored(orderRevisions.key({ id, revision: revision - 1 })) : undefined;
      return [{ type, before: before?.data, after }];
    }
    // What is meant to be new may have met an item that was hidden.
    const before = write.when === isNew ? seen.get(keyText(key)) : await stored(key);
    return [{ type, before: before?.type === type ? before.data : undefined, after }];
  }

  async function refuseBeyondReach(changes: Written[]): Promise<void> {
    const follows = changes.some(
      ({ type, after }) => type === "inbound" || (type === "order" && (after as Order).change.type !== "settled"),
    );
    for (const { type, before, after } of changes) {
      const rule = ruleFor(type);
      if (rule === BOOKKEEPING) continue;
      const change = { before: before as never, after: after as never, follows };
      if (!allows(await loadNetworkOnce(), rule, change)) throw outOfReach(`This change of ${nounFor(type)}`);
    }
  }

  return {
    saw(key, item) {
      if (seen.size >= MAX_REMEMBERED) seen.clear();
      seen.set(keyText(key), item);
    },
    shows: isConfined ? shows : undefined,
    async review(writes) {
      const changes = (await pMap(writes, writtenBy, PARALLEL)).flat();
      if (isConfined) await refuseBeyondReach(changes);
      for (const change of changes) refuseOutflow(shop, change);
      return logEntriesFor(shop, changes);
    },
  };
}

function nounFor(type: string): string {
  const words = type.replace(/[A-Z]/g, (letter) => ` ${letter.toLowerCase()}`);
  return `${/^[aeiou]/.test(words) ? "an" : "a"} ${words}`;
}

/** What a webhook with limits is told of an event about `item`: its own part, or nothing. */
export async function eventFilter(shop: Shop): Promise<(reach: Reach, item: Item, data: Json) => Json | undefined> {
  const { network } = await loadPolicy(shop);
  return (reach, item, data) =>
    RULES[item.type]?.shows(new Network(network, reach), recordIn(item)) ? ownParts(data, reach) : undefined;
}
