import * as z from "zod";
import type { Announcer } from "#platform/shop";
import type { Json } from "#platform/values";
import { locationView } from "./schemas.ts";
import { networkEntries } from "./store.ts";

export const locationEvents: Announcer = {
  itemType: networkEntries.type,
  scope: "setup:read",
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
