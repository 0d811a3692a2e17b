import { authenticate } from "#access";
import { dialect, routes } from "#fulfillmenttools";
import { type HttpHandler, httpHandler } from "#http";
import { type Deployment, openShop } from "#shop";

export function createHandler(deployment: Deployment): HttpHandler {
  return httpHandler(openShop(deployment), { routes, authenticate, dialect });
}
