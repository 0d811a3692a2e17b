import { runFor } from "#inventory/reach";
import { availabilityRoute } from "#inventory/reports";
import { type HttpHandler, httpHandler, published, type Route } from "#platform/http";
import { type Deployment, openShop } from "#platform/shop";
import { authenticateStorefront } from "#services/access";

/** Anyone can call this, so it has a function of its own, whose concurrency can be capped. */
export const routes: Route[] = [availabilityRoute];

export function createHandler(deployment: Deployment): HttpHandler {
  return published(httpHandler(openShop(deployment), { routes, authenticate: authenticateStorefront, runFor }));
}
