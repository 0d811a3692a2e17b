import type { PluginChoice } from "#platform/plugins";
import { type Address, digest, fold, type Metadata, type Reach } from "#platform/values";
import type { PickupPoint } from "./pickup-point.ts";
import { bearingOnSupply, type ItemType, type Overrides } from "./settings.ts";
import type { Strategy } from "./strategy.ts";
import type { Traits } from "./traits.ts";
import { stocksOf, type Zone } from "./zones.ts";

export type StockId = number;

/** What a vendor's API has to remember and the core has no word for, by vendor. The native API leaves it alone. */
export interface Extensible {
  extensions?: Record<string, unknown>;
}

export interface Location extends Address, Extensible {
  code: string;
  name: string;
  enabled: boolean;
  provider?: PluginChoice;
  /** What the provider calls the location. */
  remoteId?: string;
  /** Copied from the provider when the location is saved, so that no function needs the plugin to keep the books. */
  ownsCounts?: true;
  /** Likewise. A figure that falls is taken to lack the orders that the provider may know: all, or those pushed to it. */
  booksOrders?: "all" | "pushed";
  metadata?: Metadata;
}

export interface Stock extends Extensible {
  id: StockId;
  name: string;
  /** Codes, by priority. */
  locations: string[];
  /** The routing algorithm for requests that name none. */
  algorithm?: PluginChoice;
}

export interface Channel extends Extensible {
  code: string;
  stock: StockId;
  /** How it uses its allocations; `REGULAR` by default. */
  strategy?: Strategy;
  zones?: Zone[];
}

/** What a network is made of, by kind of entry. */
export interface Entries {
  location: Location;
  stock: Stock;
  channel: Channel;
  pickupPoint: PickupPoint;
  pickupSearch: { open: boolean };
  globalSettings: Overrides;
  stockSettings: Overrides;
  locationSettings: Overrides;
  itemType: ItemType;
  /** The digest of the level plugins that were last deployed. */
  levelPlugins: string;
  vendorStock: StockId;
  /** A stock that is about to be deleted. An order that finds this takes it away, and so calls the deletion off. */
  closingStock: true;
  /** The first layout without the stock that last had this id. */
  deletedStock: number;
  /** Only for storage locations whose traits are not the defaults, which keeps the network small. */
  shelfTraits: Partial<Traits>;
}

export type EntryKind = keyof Entries;

/** Sets one entry, or removes it when there is no value. */
export type Edit = { [Kind in EntryKind]: { kind: Kind; name: string | number; value?: Entries[Kind] } }[EntryKind];

export const GLOBAL = "all";

export function entryName(name: string | number): string {
  return fold(String(name));
}

/** The shop's set-up: locations, stocks, channels, and the settings that are wider than one SKU. Immutable. */
export class Network {
  readonly #entries: Map<EntryKind, Map<string, unknown>>;
  readonly #served: Map<string, StockId[]>;
  /** The limits of whoever it was loaded for, which the names in their request are held against. */
  readonly reach: Reach;
  readonly hasLocationBackorders: boolean;

  /** From another network, it shares that one's entries and so costs nothing. */
  constructor(edits: Iterable<Edit> | Network, reach: Reach = {}) {
    this.reach = reach;
    this.#entries = edits instanceof Network ? edits.#entries : new Map();
    this.#served = edits instanceof Network ? edits.#served : new Map();
    if (edits instanceof Network) {
      this.hasLocationBackorders = edits.hasLocationBackorders;
      return;
    }
    for (const { kind, name, value } of edits) {
      const ofKind = this.#entries.get(kind) ?? new Map<string, unknown>();
      if (value === undefined) ofKind.delete(entryName(name));
      else ofKind.set(entryName(name), value);
      this.#entries.set(kind, ofKind);
    }
    for (const { id, locations } of this.all("stock").sort((a, b) => a.id - b.id)) {
      for (const code of locations) this.#served.set(fold(code), [...this.stocksServedBy(code), id]);
    }
    this.hasLocationBackorders = this.all("locationSettings").some(({ backorders }) => backorders !== undefined);
  }

  with(edits: readonly Edit[]): Network {
    const present = [...this.#entries].flatMap(([kind, ofKind]) =>
      [...ofKind].map(([name, value]) => ({ kind, name, value }) as Edit),
    );
    return new Network([...present, ...edits], this.reach);
  }

  get<Kind extends EntryKind>(kind: Kind, name: string | number): Entries[Kind] | undefined {
    return this.#entries.get(kind)?.get(entryName(name)) as Entries[Kind] | undefined;
  }

  all<Kind extends EntryKind>(kind: Kind): Entries[Kind][] {
    return [...(this.#entries.get(kind)?.values() ?? [])] as Entries[Kind][];
  }

  /** In ascending order, whether or not the location is enabled. */
  stocksServedBy(code: string): StockId[] {
    return this.#served.get(fold(code)) ?? [];
  }

  /** The locations that a stock may sell and ship from, by priority. */
  activeLocations(stock: StockId): Location[] {
    const locations = this.get("stock", stock)?.locations.flatMap((code) => this.get("location", code) ?? []);
    return locations?.filter(({ enabled }) => enabled) ?? [];
  }

  /** Whether positions have to be rebuilt: not for a new name, address, priority, channel, profile or lead time. */
  isRelaidBy(edits: readonly Edit[]): boolean {
    // A channel's allocations rest while it does not sell from their stock, and listings say what it can sell of them.
    const termsOf = (channel: Channel): string => [stocksOf(channel), channel.strategy === "RESTRICT"].join();
    const movesChannel = ({ kind, name, value }: Edit): boolean =>
      kind === "channel" && value !== undefined && termsOf(value) !== termsOf(this.get(kind, name) ?? value);
    return edits.some(movesChannel) || this.with(edits).#layoutDigest !== this.#layoutDigest;
  }

  get #layoutDigest(): string {
    const links = [...this.#served].map(([code, stocks]) => [code, [stocks, this.get("location", code)?.enabled]]);
    const settings = (["globalSettings", "stockSettings", "locationSettings"] as const).map((kind) =>
      Object.fromEntries(
        [...(this.#entries.get(kind) ?? [])].map(([name, its]) => [name, bearingOnSupply(its as Overrides)]),
      ),
    );
    const named = (kind: EntryKind): [string, unknown][] => [...(this.#entries.get(kind) ?? [])];
    const shelves = (named("shelfTraits") as [string, Partial<Traits>][])
      .filter(([, { PICKABLE, ACCESSIBLE }]) => PICKABLE === false || ACCESSIBLE === false)
      .map(([name, { PICKABLE, ACCESSIBLE }]) => [name, { PICKABLE, ACCESSIBLE }]);
    const parts = [links, shelves, named("closingStock"), named("deletedStock")].map(Object.fromEntries);
    return digest([parts, settings, this.all("levelPlugins")]);
  }
}
