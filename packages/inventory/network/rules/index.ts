// The pure part of the network, for the rules of other packages.
export {
  checkedQuantity,
  defineMinimumResolver,
  defineWithholder,
  type LevelFacts,
  type LevelPlugins,
  levelPlugins,
  type MinimumResolver,
  type Withholder,
} from "./level-plugins.ts";
export {
  type Channel,
  type Edit,
  type Entries,
  type Extensible,
  GLOBAL,
  type Location,
  Network,
  type Stock,
  type StockId,
} from "./network.ts";
export type { PickupPoint } from "./pickup-point.ts";
export type { Policy } from "./policy.ts";
export {
  type Breach,
  breachOf,
  defaultOf,
  QUANTITY_RULES,
  type QuantityRules,
  spanOf,
  validFrom,
} from "./quantity-rules.ts";
export { reaches, refuseBeyondReach } from "./reach.ts";
export { isDisabled, referenced, requested, type Seller, sellerOf, shippingLocation } from "./references.ts";
export {
  BACKORDER_MODES,
  type Backorders,
  type Buying,
  effective,
  type ItemType,
  isOfBuying,
  isOfProfile,
  type Layers,
  layerOf,
  type Overrides,
  type Profile,
  partFor,
  patched,
  placeKindOf,
  SETTING_NAMES,
  type SettingName,
  type Settings,
  type SettingsPatch,
} from "./settings.ts";
export { STRATEGIES, type Strategy } from "./strategy.ts";
export { DEFAULT_TRAITS, shelfName, TRAITS, type Traits, unusualTraits } from "./traits.ts";
export { refuseWithoutCountry, stockFor, stocksOf } from "./zones.ts";
