import type { Route } from "#http";
import type { Plugin } from "#plugins";

export const auditRoutes: Route[] = [];
export const auditPlugins: Plugin[] = [];
