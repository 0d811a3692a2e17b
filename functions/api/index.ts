import { authenticate, integrationRoutes, tokenRoutes } from "#access";
import { billingEvents, billingRoutes } from "#billing";
import { fileRoutes } from "#files";
import { type HttpHandler, httpHandler, type Route, withServiceRoutes } from "#http";
import {
  allocationRoutes,
  bulkLevelRoutes,
  distanceProviderRoutes,
  fulfillmentRoutes,
  inventoryEvents,
  leftRoutes,
  levelRoutes,
  lotRoutes,
  networkRoutes,
  orderRoutes,
  pickupRoutes,
  profileRoutes,
  providerRoutes,
  reportRoutes,
  routingRoutes,
  settingsRoutes,
  storageRoutes,
} from "#inventory";
import { jobRoutes, leaseRoutes, queueRoutes } from "#jobs";
import { messageRoutes } from "#messages";
import { pricingRoutes } from "#pricing";
import { type Deployment, openShop } from "#shop";
import { withReadinessWarnings } from "#tiendanube";
import { webhookRoutes } from "#webhooks";
import { BUILT_INS } from "../built-ins.ts";

export const routes: Route[] = withServiceRoutes([
  ...networkRoutes.map(withReadinessWarnings),
  ...settingsRoutes.map(withReadinessWarnings),
  ...distanceProviderRoutes,
  ...pickupRoutes,
  ...levelRoutes,
  ...providerRoutes,
  ...lotRoutes,
  ...storageRoutes,
  ...allocationRoutes,
  ...bulkLevelRoutes,
  ...leftRoutes,
  ...reportRoutes,
  ...fileRoutes,
  ...orderRoutes,
  ...routingRoutes,
  ...fulfillmentRoutes,
  ...profileRoutes,
  ...pricingRoutes,
  ...billingRoutes,
  ...queueRoutes,
  ...jobRoutes,
  ...leaseRoutes,
  ...messageRoutes,
  ...webhookRoutes([...inventoryEvents, ...billingEvents]),
  ...integrationRoutes,
  ...tokenRoutes.map(withReadinessWarnings),
]);

export function createHandler(deployment: Deployment): HttpHandler {
  return httpHandler(openShop(deployment, BUILT_INS), { routes, authenticate });
}
