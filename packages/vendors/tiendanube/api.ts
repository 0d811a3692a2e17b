import { runFor } from "#inventory/reach";
import type { Api } from "#platform/http";
import { authenticate } from "#services/access";
import { productRoutes } from "./catalog/product-routes.ts";
import { stockRoutes } from "./catalog/stock-routes.ts";
import { variantRoutes } from "./catalog/variant-routes.ts";
import { fulfillmentOrderRoutes } from "./fulfillment/routes.ts";
import { trackingRoutes } from "./fulfillment/tracking-routes.ts";
import { locationRoutes } from "./locations/routes.ts";
import { namingMainLanguage, storeRoute } from "./locations/store-route.ts";
import { metafieldRoutes } from "./orders/metafield-routes.ts";
import { oldShippingRoutes } from "./orders/old-fulfillment-routes.ts";
import { notingProgress } from "./orders/progress.ts";
import { orderRoutes } from "./orders/routes.ts";
import { webhookRoutes } from "./webhooks/routes.ts";
import { TIENDANUBE } from "./wire/dialect.ts";

export const tiendanubeApi: Api = {
  routes: [
    ...locationRoutes,
    ...[storeRoute, ...productRoutes, ...stockRoutes, ...variantRoutes].map(namingMainLanguage),
    ...[...orderRoutes, ...fulfillmentOrderRoutes, ...trackingRoutes, ...oldShippingRoutes].map(notingProgress),
    ...webhookRoutes,
    ...metafieldRoutes,
  ],
  dialect: TIENDANUBE,
  runFor,
  authenticate: (shop, { headers }) =>
    authenticate(shop, { headers: { authorization: headers.authentication ?? headers.authorization } }),
};
