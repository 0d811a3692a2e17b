import type { Route } from "#http";
import type { Plugin } from "#plugins";

export const pricingRoutes: Route[] = [];
export const pricingPlugins: Plugin[] = [];
