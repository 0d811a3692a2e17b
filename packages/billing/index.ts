import type { Route } from "#http";
import type { Plugin } from "#plugins";

export const billingRoutes: Route[] = [];
export const billingPlugins: Plugin[] = [];
