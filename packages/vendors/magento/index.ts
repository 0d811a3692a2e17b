// Magento's inventory API. It only translates to the inventory's commands.
import { runFor } from "#inventory/reach";

import type { Api } from "#platform/http";
import { MAGENTO } from "./api/dialect.ts";
import { ROUTES } from "./api/routes.ts";
import { signIn } from "./api/sign-in.ts";
import { acceptingRoutes } from "./async/accept.ts";
import { bulkStatusRoutes } from "./async/status.ts";

export { runMagentoBulk } from "./async/job.ts";
export { magentoSettingsRoutes } from "./catalog/unknown-skus.ts";

export const magentoApi: Api = {
  dialect: MAGENTO,
  authenticate: signIn,
  runFor,
  routes: [...ROUTES, ...acceptingRoutes, ...bulkStatusRoutes],
};
