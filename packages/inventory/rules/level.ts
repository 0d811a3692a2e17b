import { type Instant, type Quantity, sum } from "#values";
import { checkedQuantity, type LevelFacts, type LevelPlugins } from "./level-plugins.ts";
import type { Overrides } from "./settings.ts";

/** One SKU at one location. */
export interface Level {
  sku: string;
  location: string;
  /** Counts the level's changes. 0 is a level that has never been stored. */
  revision: number;
  /** False once removed, and for a level that exists only to carry settings. */
  held: boolean;
  onHand: Quantity;
  /** Still on hand, but promised to a fulfillment. */
  bound: Quantity;
  inStock: boolean;
  settings?: Overrides;
  updatedAt: Instant;
}

export function blankLevel(sku: string, location: string): Level {
  return { sku, location, revision: 0, held: false, onHand: 0, bound: 0, inStock: true, updatedAt: 0 };
}

export interface Figures {
  available: Quantity;
  minimum: Quantity;
}

export function figuresOf({ sku, location, onHand, bound }: Level, plugins: LevelPlugins): Figures {
  const facts = { sku, location, onHand };
  const withheld = sum(plugins.withholders, ({ plugin, settings }) =>
    Math.max(0, checkedQuantity(plugin, plugin.withhold(facts, settings))),
  );
  return { available: onHand - bound - withheld, minimum: minimumOf(facts, plugins) };
}

function minimumOf(facts: LevelFacts, plugins: LevelPlugins): Quantity {
  for (const { plugin, settings } of plugins.minimumResolvers) {
    const minimum = plugin.resolve(facts, settings);
    if (minimum !== undefined) return checkedQuantity(plugin, minimum);
  }
  return 0;
}

/** What is physically there and not yet promised. */
export function unbound(level: Level): Quantity {
  return Math.max(0, level.onHand - level.bound);
}
