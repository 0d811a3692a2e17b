import { authenticate, tokenRoutes } from "#access";
import { type HttpHandler, httpHandler, type Route, withServiceRoutes } from "#http";
import { levelRoutes, networkRoutes, orderRoutes, reportRoutes, settingsRoutes } from "#inventory";
import { type Deployment, openShop } from "#shop";
import { BUILT_INS } from "../built-ins.ts";

export const routes: Route[] = withServiceRoutes([
  ...networkRoutes,
  ...settingsRoutes,
  ...levelRoutes,
  ...reportRoutes,
  ...orderRoutes,
  ...tokenRoutes,
]);

export function createHandler(deployment: Deployment): HttpHandler {
  return httpHandler(openShop(deployment, BUILT_INS), { routes, authenticate });
}
