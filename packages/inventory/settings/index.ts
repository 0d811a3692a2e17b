// Reading and changing settings, item types, and the quantity profiles that carts are checked against.

export { loadBuying } from "./buying.ts";
export { reviewCart } from "./profiles/cart.ts";
export { cartBreach, cartFields, cartLineFields, MAX_CART_LINES } from "./profiles/cart-schemas.ts";
export { profileRoutes } from "./profiles/routes.ts";
export { settingsRoutes } from "./routes.ts";
export { settingsPatch } from "./schemas.ts";
export { patchSettings, readSettings, setSkuSettings } from "./settings.ts";
