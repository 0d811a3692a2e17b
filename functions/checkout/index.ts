import { placeOrderRoute } from "#inventory/orders";
import { runFor } from "#inventory/reach";
import { salableRoute } from "#inventory/reports";
import { routingPlugins } from "#inventory/routing";
import { type HttpHandler, httpHandler, type Route } from "#platform/http";
import { type Deployment, openShop } from "#platform/shop";
import { authenticate } from "#services/access";

/** The routes that a buyer waits for have a function of their own, with a small bundle. */
export const routes: Route[] = [placeOrderRoute, salableRoute];

export function createHandler(deployment: Deployment): HttpHandler {
  return httpHandler(openShop(deployment, routingPlugins), { routes, authenticate, runFor });
}
