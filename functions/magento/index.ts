import { type HttpHandler, httpHandler } from "#http";
import { magentoApi } from "#magento";
import { routingPlugins } from "#routing";
import { type Deployment, openShop } from "#shop";

export function createHandler(deployment: Deployment): HttpHandler {
  return httpHandler(openShop(deployment, routingPlugins), magentoApi);
}
