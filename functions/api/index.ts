import { authenticate, tokenRoutes } from "#access";
import { type HttpHandler, httpHandler, type Route, withServiceRoutes } from "#http";
import {
  fulfillmentRoutes,
  inventoryEvents,
  levelRoutes,
  networkRoutes,
  orderRoutes,
  reportRoutes,
  routingRoutes,
  settingsRoutes,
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
