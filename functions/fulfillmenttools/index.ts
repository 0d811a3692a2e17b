import { runFor } from "#inventory/reach";
import { type HttpHandler, httpHandler } from "#platform/http";
import { type Deployment, openShop } from "#platform/shop";
import { authenticate } from "#services/access";
import { dialect, routes } from "#vendors/fulfillmenttools";

export function createHandler(deployment: Deployment): HttpHandler {
  return httpHandler(openShop(deployment), { routes, authenticate, runFor, dialect });
}
