import { authenticate } from "#access";
import { type HttpHandler, httpHandler, type Route } from "#http";
import { placeOrderRoute, salableRoute } from "#inventory";
import { routingPlugins } from "#routing";
import { type Deployment, openShop } from "#shop";

/** The routes that a buyer waits for have a function of their own, with a small bundle. */
export const routes: Route[] = [placeOrderRoute, salableRoute];

export function createHandler(deployment: Deployment): HttpHandler {
  return httpHandler(openShop(deployment, routingPlugins), { routes, authenticate });
}
