import { type HttpHandler, httpHandler } from "#http";
import { routingPlugins } from "#routing";
import { type Deployment, openShop } from "#shop";
import { tiendanubeApi } from "#tiendanube";

export function createHandler(deployment: Deployment): HttpHandler {
  return httpHandler(openShop(deployment, routingPlugins), tiendanubeApi);
}
