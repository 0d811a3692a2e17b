import { levels } from "#inventory/books";
import { incomingTo, type Level } from "#inventory/books/rules";
import type { Announcer } from "#platform/shop";
import { digest, type Json, toUnits } from "#platform/values";
import { unsellableIn } from "./levels.ts";

function levelData(level: Level): Json {
  const { sku, location, held, onHand, bound, inStock } = level;
  const incoming = toUnits(incomingTo(level));
  const unsellable = Object.entries(unsellableIn(level)).filter(([, quantity]) => quantity > 0);
  return {
    sku,
    location,
    held,
    onHand: toUnits(onHand),
    bound: toUnits(bound),
    ...(incoming > 0 && { incoming }),
    ...Object.fromEntries(unsellable.map(([condition, quantity]) => [condition, toUnits(quantity)])),
    inStock,
  };
}

export const levelEvents: Announcer = {
  itemType: levels.type,
  eventTypes: ["level.changed"],
  eventsOf({ before, after }) {
    const [old, level] = [levels.read(before), levels.read(after)];
    const hasChanged = level && (old ? digest(levelData(old)) !== digest(levelData(level)) : level.held);
    if (!hasChanged) return [];
    const { sku, location, revision, updatedAt } = level;
    const data = { ...(levelData(level) as object), revision };
    return [{ type: "level.changed", source: [sku, location, revision], at: updatedAt, data }];
  },
};
