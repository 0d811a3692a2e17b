import { DEFAULT_TRAITS, type Extensible, type Network, shelfName, type Traits } from "#inventory/network/rules";
import { digest, type Instant, type Metadata, type Quantity } from "#platform/values";
import type { ConditionMarks } from "./condition.ts";

/** What tells one lot from another. Lots that agree in all of it can be merged. */
export interface LotDetails extends Extensible, ConditionMarks {
  batch?: string;
  expiresAt?: Instant;
  /** Selling stops then, although the goods have not expired. */
  availableUntil?: Instant;
  properties?: Record<string, string>;
  receivedAt: Instant;
  storageLocation?: string;
  /** These override the storage location's. */
  traits?: Partial<Traits>;
  metadata?: Metadata;
}

/** A part of a level whose units are all alike. */
export interface Lot extends LotDetails {
  /** Unique within the level. */
  key: string;
  version: number;
  quantity: Quantity;
  createdAt: Instant;
  updatedAt: Instant;
}

/** Where and when lots are judged. */
export interface Site {
  network: Network;
  location: string;
  now: Instant;
}

export function traitsOf(
  { storageLocation, traits }: Partial<LotDetails>,
  { network, location }: Omit<Site, "now">,
): Traits {
  const ofShelf =
    storageLocation === undefined ? undefined : network.get("shelfTraits", shelfName(location, storageLocation));
  return { ...DEFAULT_TRAITS, ...ofShelf, ...traits };
}

export function sellsUntil({ expiresAt = Infinity, availableUntil = Infinity }: Lot): Instant {
  return Math.min(expiresAt, availableUntil);
}

export function canSell(lot: Lot, site: Site): boolean {
  const { PICKABLE, ACCESSIBLE } = traitsOf(lot, site);
  return PICKABLE && ACCESSIBLE && !lot.defective && site.now < sellsUntil(lot);
}

export function detailsOf({ key, version, quantity, createdAt, updatedAt, ...details }: Lot): LotDetails {
  return details;
}

/** A lot's details for a move to another location. If its shelf kept it from selling, it stays unsellable. */
export function offTheShelf(lot: Lot, site: Site): LotDetails {
  const { PICKABLE, ACCESSIBLE } = traitsOf(lot, site);
  const traits = PICKABLE && ACCESSIBLE ? lot.traits : { ...lot.traits, PICKABLE, ACCESSIBLE };
  return { ...detailsOf(lot), storageLocation: undefined, traits };
}

export function areAlike(a: LotDetails, b: LotDetails): boolean {
  return digest(a) === digest(b);
}

/** Nothing is known of its units but that they are there. */
export function isPlain(lot: LotDetails): boolean {
  const { batch, expiresAt, availableUntil, properties = {}, storageLocation, traits = {}, defective } = lot;
  const marks = [
    batch,
    expiresAt,
    availableUntil,
    storageLocation,
    ...Object.values(properties),
    ...Object.values(traits),
  ];
  return !defective && marks.every((mark) => mark === undefined);
}

/** Earliest expiry first, then earliest receipt. */
export function inPickingOrder(lots: readonly Lot[]): Lot[] {
  const expiry = ({ expiresAt = Number.MAX_SAFE_INTEGER }: Lot): Instant => expiresAt;
  return lots.toSorted((a, b) => expiry(a) - expiry(b) || a.receivedAt - b.receivedAt);
}
