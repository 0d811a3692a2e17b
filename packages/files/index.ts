import type { Route } from "#http";
import type { Plugin } from "#plugins";

export { FILE_RETENTION_DAYS } from "./limits.ts";

export const fileRoutes: Route[] = [];
export const filePlugins: Plugin[] = [];
