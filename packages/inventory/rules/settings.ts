import { ONE, type Quantity } from "#values";

export const BACKORDER_MODES = ["no", "yes", "notify"] as const;
export type Backorders = (typeof BACKORDER_MODES)[number];

export interface LocationSettings {
  backorders: Backorders;
  notifyBelow: Quantity;
  /** Kept out of sale and routing. */
  safetyStock: Quantity;
}

export interface StockSettings {
  manageStock: boolean;
  minQty: Quantity;
  minSaleQty: Quantity;
  /** 0 means no maximum. */
  maxSaleQty: Quantity;
  /** 0 means any quantity. */
  qtyIncrement: Quantity;
  decimalQty: boolean;
  onlyLeftBelow: Quantity;
}

export type Settings = LocationSettings & StockSettings;
export type SettingName = keyof Settings;
export type Overrides = Partial<Settings>;
/** `null` takes an override away. */
export type SettingsPatch = { [Name in SettingName]?: Settings[Name] | null };

export const DEFAULT_SETTINGS: Settings = {
  manageStock: true,
  backorders: "no",
  minQty: 0,
  minSaleQty: ONE,
  maxSaleQty: 10_000 * ONE,
  qtyIncrement: 0,
  decimalQty: false,
  notifyBelow: ONE,
  safetyStock: 0,
  onlyLeftBelow: 0,
};

export const SETTING_NAMES = Object.keys(DEFAULT_SETTINGS) as SettingName[];

export type PlaceKind = "stock" | "location";

/** The kind of place that a setting can be set for. */
export function placeKindOf(name: SettingName): PlaceKind {
  return ["backorders", "notifyBelow", "safetyStock"].includes(name) ? "location" : "stock";
}

/** The overrides that bear on one SKU at one place. */
export interface Layers {
  skuAtPlace?: Overrides;
  sku?: Overrides;
  place?: Overrides;
  global?: Overrides;
}

const NARROWEST_FIRST = ["skuAtPlace", "sku", "place", "global"] as const;

export function effective(layers: Layers): Settings {
  return { ...DEFAULT_SETTINGS, ...layers.global, ...layers.place, ...layers.sku, ...layers.skuAtPlace };
}

export function layerOf(name: SettingName, layers: Layers): keyof Layers | "default" {
  return NARROWEST_FIRST.find((layer) => layers[layer]?.[name] !== undefined) ?? "default";
}

/** Gives undefined once no override is left. */
export function patched(overrides: Overrides | undefined, patch: SettingsPatch): Overrides | undefined {
  const kept = Object.entries({ ...overrides, ...patch }).filter(([, value]) => value !== null);
  return kept.length > 0 ? Object.fromEntries(kept) : undefined;
}

export function partFor(kind: PlaceKind, patch: SettingsPatch): SettingsPatch {
  return Object.fromEntries(Object.entries(patch).filter(([name]) => placeKindOf(name as SettingName) === kind));
}
