import { authenticate } from "#access";
import { dialect, routes } from "#fulfillmenttools";
import { type HttpHandler, httpHandler } from "#http";
import { type Deployment, openShop } from "#shop";
import { BUILT_INS } from "../built-ins.ts";

export function createHandler(deployment: Deployment): HttpHandler {
  return httpHandler(openShop(deployment, BUILT_INS), { routes, authenticate, dialect });
}
