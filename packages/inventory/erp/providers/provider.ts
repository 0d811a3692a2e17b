import type { AdjustmentEntry, AdjustmentType } from "#inventory/books/rules";
import type { Location } from "#inventory/network/rules";
import type { OrderView } from "#inventory/orders";
import type { ChangeType } from "#inventory/orders/rules";
import { withNames } from "#platform/aliases";
import { type Configured, type Definition, defineChoosable, type Plugin, type Plugins } from "#platform/plugins";
import type { Shop } from "#platform/shop";
import { invalid } from "#platform/values";
import type { JobResult } from "#services/jobs";

/** Something that has happened at a provider's location. */
export type ProviderChange = { actor?: string } & (
  | { kind: "adjustment"; entry: AdjustmentEntry }
  | { kind: "level"; sku: string; held: boolean }
  | { kind: "order"; type: ChangeType; order: OrderView }
);

export interface HookContext<Settings = unknown> {
  /** The same for every try of one change. */
  id: string;
  location: Location;
  /** By SKU, for the change's levels at the location that have one. */
  remoteIds: ReadonlyMap<string, string>;
  settings: Settings;
  shop: Shop;
}

export type RemoteSubject = { of: "location" } | { of: "level"; sku: string };

export interface RemoteMatch {
  id: string;
  label: string;
}

/** The system behind a location. */
export interface LocationProvider<Settings = unknown> extends Plugin<Settings> {
  kind: "locationProvider";
  /** The system keeps the figures and sends them as counts. A shipment is then never refused for lack of on hand. */
  ownsCounts?: boolean;
  /**
   * Which orders a lower count is assumed to cover: all (the default with `ownsCounts`), those pushed to this location,
   * or none.
   */
  booksOrders?(settings: Settings): "all" | "pushed" | "none";
  /** Only its own locations take these. */
  adjustmentTypes?: AdjustmentType[];
  /** Why a remote id, or the lack of one, will not do, if it will not. */
  checkRemoteId?(
    subject: RemoteSubject & { remoteId?: string },
    settings: Settings,
    shop: Shop,
  ): string | undefined | Promise<string | undefined>;
  findRemoteIds?(
    search: { of: RemoteSubject["of"]; text: string },
    settings: Settings,
    shop: Shop,
  ): Promise<RemoteMatch[]>;
  /** Whether `afterChange` is to run. By default it runs for every change. */
  follows?(change: ProviderChange, settings: Settings): boolean;
  /** Runs as a job, perhaps more than once and out of order. A returned failure is tried again for about a day. */
  afterChange?(change: ProviderChange, context: HookContext<Settings>): JobResult | Promise<JobResult>;
}

export function defineLocationProvider<Settings>(
  definition: Definition<LocationProvider<Settings>>,
): LocationProvider<Settings> {
  // A hook is handed whole orders and adjustments, and may send them anywhere.
  const reveals = definition.afterChange && (() => ["orders:read", "inventory:read"]);
  return defineChoosable("locationProvider", { reveals, ...definition });
}

export const local = defineLocationProvider({ id: "local", label: "Stockyard keeps the figures" });

/** What the books need to know of a location's provider. It is kept with the location, so they need no plugin. */
export function bookkeepingOf(plugins: Plugins, location: Location): Pick<Location, "ownsCounts" | "booksOrders"> {
  const { plugin, settings } = providerOf(plugins, location);
  const books = plugin.booksOrders?.(settings) ?? (plugin.ownsCounts ? "all" : "none");
  return { ownsCounts: plugin.ownsCounts || undefined, booksOrders: books === "none" ? undefined : books };
}

export function providerOf(plugins: Plugins, { provider }: Pick<Location, "provider">): Configured<LocationProvider> {
  return provider ? plugins.choose("locationProvider", provider, ["provider"]) : { plugin: local, settings: {} };
}

/** The shop's adjustment types, with those of the location's provider. */
export function adjustmentTypesAt(plugins: Plugins, location: Location): Plugins {
  return location.provider ? plugins.with(providerOf(plugins, location).plugin.adjustmentTypes ?? []) : plugins;
}

export async function checkRemoteId(
  shop: Shop,
  location: Location,
  subject: RemoteSubject & { remoteId?: string },
): Promise<void> {
  const { plugin, settings } = providerOf(shop.plugins, location);
  const fault = await plugin.checkRemoteId?.(await withNames(shop, subject), settings, shop);
  if (fault !== undefined) throw invalid(["remoteId"], fault);
}
