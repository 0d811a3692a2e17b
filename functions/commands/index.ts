import { billingRoutes } from "#commerce/billing";
import { acknowledgementRoute } from "#inventory/erp";
import { inboundRoutes } from "#inventory/inbounds";
import { fulfillmentRoutes, orderRoutes, routingRoutes } from "#inventory/orders";
import { renameRoutes } from "#inventory/renames";
import { bulkLevelRoutes, leftRoutes, levelRoutes, lotRoutes } from "#inventory/stockkeeping";
import { stocktakeRoutes } from "#inventory/stocktakes";
import { type Deployment, openShop, type QueueHandler } from "#platform/shop";
import { jobRoutes } from "#services/jobs";
import { type Commands, commandConsumer } from "#services/messages";
import { BUILT_INS } from "../built-ins.ts";

/** Every inventory, order, job and billing command of the HTTP API, under the name of its operation there. */
export const commands: Commands = Object.fromEntries(
  [
    ...levelRoutes,
    ...bulkLevelRoutes,
    ...leftRoutes,
    ...lotRoutes,
    ...renameRoutes,
    ...inboundRoutes,
    ...stocktakeRoutes,
    ...orderRoutes,
    acknowledgementRoute,
    ...routingRoutes,
    ...fulfillmentRoutes,
    ...jobRoutes,
    ...billingRoutes,
  ]
    .filter(({ problems }) => problems?.includes("id_reused"))
    .map((route) => [route.name, route]),
);

export function createHandler(deployment: Deployment): QueueHandler {
  return commandConsumer(openShop(deployment, BUILT_INS), commands);
}
