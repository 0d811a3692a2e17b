import type { Route } from "#http";
import type { Plugin } from "#plugins";
import { billingJobs } from "./invoices/closing.ts";
import { invoiceRoutes } from "./invoices/routes.ts";
import { planRoutes } from "./plans/routes.ts";
import { usageTypes } from "./rules/usage-type.ts";
import { subscriptionRoutes } from "./subscriptions/routes.ts";
import { usageRoutes } from "./usage/routes.ts";

export { billingEvents } from "./invoices/events.ts";
export {
  type Allowance,
  type AllowanceFacts,
  defineAllowance,
  defineUsageType,
  type Metered,
  type Portion,
  type Span,
  type UsageType,
} from "./rules/usage-type.ts";
export { usageStepper } from "./usage/record.ts";

export const billingRoutes: Route[] = [...planRoutes, ...subscriptionRoutes, ...usageRoutes, ...invoiceRoutes];
export const billingPlugins: Plugin[] = [...usageTypes, ...billingJobs];
