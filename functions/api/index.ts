import { billingRoutes } from "#commerce/billing";
import { pricingRoutes } from "#commerce/pricing";
import { auditRoute } from "#inventory/audit";
import { changesRoute } from "#inventory/changes";
import { acknowledgementRoute } from "#inventory/erp";
import { fileRoutes } from "#inventory/files";
import { inboundRoutes } from "#inventory/inbounds";
import { itemRoutes } from "#inventory/items";
import { listKitsRoute } from "#inventory/kits";
import { fulfillmentRoutes, orderRoutes, routingRoutes } from "#inventory/orders";
import { pickingRoutes } from "#inventory/picking";
import { knowingReach, runFor } from "#inventory/reach";
import { renameRoutes } from "#inventory/renames";
import { reorderRoute } from "#inventory/reordering";
import { reportRoutes } from "#inventory/reports";
import { profileRoutes, settingsRoutes } from "#inventory/settings";
import { distanceProviderRoutes, networkRoutes, pickupRoutes, vendorStockRoutes } from "#inventory/setup";
import {
  allocationRoutes,
  bulkLevelRoutes,
  leftRoutes,
  levelRoutes,
  lotRoutes,
  providerRoutes,
  storageRoutes,
} from "#inventory/stockkeeping";
import { stocktakeRoutes } from "#inventory/stocktakes";
import { type HttpHandler, httpHandler, type Route, withServiceRoutes } from "#platform/http";
import { type Deployment, openShop } from "#platform/shop";
import { authenticate, integrationRoutes, roleRoutes, sessionRoutes, tokenRoutes } from "#services/access";
import { jobRoutes, leaseRoutes, queueRoutes } from "#services/jobs";
import { messageRoutes } from "#services/messages";
import { webhookRoutes } from "#services/webhooks";
import { magentoSettingsRoutes } from "#vendors/magento";
import { withReadinessWarnings } from "#vendors/tiendanube";
import { BUILT_INS } from "../built-ins.ts";
import { ANNOUNCERS } from "../events.ts";

export const routes: Route[] = withServiceRoutes([
  ...networkRoutes.map(withReadinessWarnings),
  ...[...settingsRoutes, ...vendorStockRoutes].map(withReadinessWarnings),
  ...distanceProviderRoutes,
  ...pickupRoutes,
  ...magentoSettingsRoutes,
  ...itemRoutes,
  ...renameRoutes,
  ...levelRoutes,
  ...providerRoutes,
  ...lotRoutes,
  ...storageRoutes,
  ...allocationRoutes,
  ...bulkLevelRoutes,
  ...leftRoutes,
  ...inboundRoutes,
  ...stocktakeRoutes,
  listKitsRoute,
  ...reportRoutes,
  reorderRoute,
  auditRoute,
  ...fileRoutes,
  ...orderRoutes,
  acknowledgementRoute,
  ...routingRoutes,
  ...fulfillmentRoutes,
  ...pickingRoutes,
  ...profileRoutes,
  ...pricingRoutes,
  ...billingRoutes,
  ...queueRoutes,
  ...jobRoutes,
  ...leaseRoutes,
  ...messageRoutes,
  ...webhookRoutes(ANNOUNCERS),
  changesRoute,
  ...integrationRoutes.map(knowingReach),
  ...tokenRoutes.map(knowingReach).map(withReadinessWarnings),
  ...roleRoutes.map(knowingReach),
  ...sessionRoutes,
]);

export function createHandler(deployment: Deployment): HttpHandler {
  return httpHandler(openShop(deployment, BUILT_INS), { routes, authenticate, runFor });
}
