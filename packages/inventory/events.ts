import * as z from "zod";
import type { Announcer, ShopEvent } from "#shop";
import { digest, type Json, toUnits } from "#values";
import { levels } from "./books/level-records.ts";
import { locationView } from "./network/schemas.ts";
import { networkEntries } from "./network/store.ts";
import { orderRevisions, summaryOf } from "./orders/records.ts";
import { orderSummaryView } from "./orders/views.ts";
import { aggregates } from "./reports/aggregates.ts";
import type { Level } from "./rules/level.ts";
import { CHANGE_TYPES } from "./rules/orders/order.ts";

const locationEvents: Announcer = {
  itemType: networkEntries.type,
  eventTypes: ["location.created", "location.updated", "location.deleted"],
  eventsOf({ before, after }) {
    const entry = networkEntries.read(after ?? before);
    if (entry?.kind !== "location" || !entry.value) return [];
    const what = after ? (before ? "updated" : "created") : "deleted";
    // A provider's settings may hold a key, and a webhook's token need not be one that can read them.
    const provider = entry.value.provider && { id: entry.value.provider.id };
    const data = z.encode(locationView, { ...entry.value, provider }) as Json;
    return [{ type: `location.${what}`, source: [entry.name, entry.revision], at: after && entry.changedAt, data }];
  },
};

function levelData({ sku, location, held, onHand, bound, inStock }: Level): Json {
  return { sku, location, held, onHand: toUnits(onHand), bound: toUnits(bound), inStock };
}

const levelEvents: Announcer = {
  itemType: levels.type,
  eventTypes: ["level.changed"],
  eventsOf({ before, after }) {
    const [old, level] = [levels.read(before), levels.read(after)];
    const isNews = level && (old ? digest(levelData(old)) !== digest(levelData(level)) : level.held);
    if (!isNews) return [];
    const { sku, location, revision, updatedAt } = level;
    const data = { ...(levelData(level) as object), revision };
    return [{ type: "level.changed", source: [sku, location, revision], at: updatedAt, data }];
  },
};

const salableEvents: Announcer = {
  itemType: aggregates.type,
  eventTypes: ["salable.changed", "salable.out_of_stock", "salable.back_in_stock", "salable.low"],
  eventsOf({ before, after }) {
    const [old, aggregate] = [aggregates.read(before), aggregates.read(after)];
    if (!aggregate) return [];
    const { stock, sku, quantity, salable, low, version, changedAt } = aggregate;
    const happened = {
      changed: quantity !== old?.quantity || salable !== old.salable,
      out_of_stock: old?.salable === true && !salable,
      back_in_stock: old?.salable === false && salable,
      low: low && !old?.low,
    };
    const data = { stock, sku, quantity: toUnits(quantity), salable, revision: version };
    return Object.entries(happened)
      .filter(([, did]) => did)
      .map(([what]): ShopEvent => ({ type: `salable.${what}`, source: [stock, sku, version], at: changedAt, data }));
  },
};

const orderEvents: Announcer = {
  itemType: orderRevisions.type,
  eventTypes: CHANGE_TYPES.map((type) => `order.${type}`),
  eventsOf({ after }) {
    const order = orderRevisions.read(after);
    if (!order) return [];
    const { id, revision, change } = order;
    const data = z.encode(orderSummaryView, summaryOf(order)) as Json;
    return [{ type: `order.${change.type}`, source: [id, revision], at: change.at, data }];
  },
};

export const inventoryEvents: Announcer[] = [locationEvents, levelEvents, salableEvents, orderEvents];
