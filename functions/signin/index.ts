import { type HttpHandler, httpHandler, type Route } from "#platform/http";
import { type Deployment, openShop } from "#platform/shop";
import { authenticate, sessionRoutes } from "#services/access";

/** The one function that calls the identity provider, and that may read the client's secret. */
export const routes: Route[] = sessionRoutes;

export function createHandler(deployment: Deployment): HttpHandler {
  return httpHandler(openShop({ ...deployment, config: {} }), { routes, authenticate });
}
