import type { Route } from "#http";
import { itemTypeRoutes } from "./item-type-routes.ts";
import { profileRoute } from "./profile-route.ts";

export { reviewCart } from "./cart.ts";
export * from "./cart-schemas.ts";

export const profileRoutes: Route[] = [profileRoute, ...itemTypeRoutes];
