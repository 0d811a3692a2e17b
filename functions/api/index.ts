import { authenticate, tokenRoutes } from "#access";
import { type HttpHandler, httpHandler, type Route, withServiceRoutes } from "#http";
import {
  allocationRoutes,
  fulfillmentRoutes,
  inventoryEvents,
  levelRoutes,
  lotRoutes,
  networkRoutes,
  orderRoutes,
  reportRoutes,
  routingRoutes,
  settingsRoutes,
  storageRoutes,
} from "#inventory";
import { jobRoutes, leaseRoutes, queueRoutes } from "#jobs";
import { messageRoutes } from "#messages";
import { type Deployment, openShop } from "#shop";
import { webhookRoutes } from "#webhooks";
import { BUILT_INS } from "../built-ins.ts";

export const routes: Route[] = withServiceRoutes([
  ...networkRoutes,
  ...settingsRoutes,
  ...levelRoutes,
  ...lotRoutes,
  ...storageRoutes,
  ...allocationRoutes,
  ...reportRoutes,
  ...orderRoutes,
  ...routingRoutes,
  ...fulfillmentRoutes,
  ...queueRoutes,
  ...jobRoutes,
  ...leaseRoutes,
  ...messageRoutes,
  ...webhookRoutes(inventoryEvents),
  ...tokenRoutes,
]);

export function createHandler(deployment: Deployment): HttpHandler {
  return httpHandler(openShop(deployment, BUILT_INS), { routes, authenticate });
}
