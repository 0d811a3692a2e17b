import type { Route } from "#http";
import type { Plugin } from "#plugins";
import { exportTasks } from "./exports/exports.ts";
import { exportRoutes } from "./exports/routes.ts";
import { importTasks } from "./imports/imports.ts";
import { importRoutes } from "./imports/routes.ts";
import { uploadRoute } from "./uploads.ts";

export { checkSize, FILE_RETENTION_DAYS, MAX_FILE_BYTES } from "./rules/limits.ts";
export { DECIMALS, DELIMITER_NAMES, MODES } from "./rules/options.ts";

export const fileRoutes: Route[] = [uploadRoute, ...importRoutes, ...exportRoutes];
export const filePlugins: Plugin[] = [importTasks.jobType, exportTasks.jobType];
