import type { Route } from "#http";
import type { Plugin } from "#plugins";

export const fileRoutes: Route[] = [];
export const filePlugins: Plugin[] = [];
