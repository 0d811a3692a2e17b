import { billingRoutes } from "#billing";
import {
  bulkLevelRoutes,
  fulfillmentRoutes,
  leftRoutes,
  levelRoutes,
  lotRoutes,
  orderRoutes,
  routingRoutes,
} from "#inventory";
import { jobRoutes } from "#jobs";
import { type Commands, commandConsumer } from "#messages";
import { type Deployment, openShop, type QueueHandler } from "#shop";
import { BUILT_INS } from "../built-ins.ts";

/** Every inventory, order, job and billing command of the HTTP API, under the name of its operation there. */
export const commands: Commands = Object.fromEntries(
  [
    ...levelRoutes,
    ...bulkLevelRoutes,
    ...leftRoutes,
    ...lotRoutes,
    ...orderRoutes,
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
