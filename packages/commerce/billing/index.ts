// Metered billing: plans, subscriptions, usage and invoices.
//
// Keep this file to re-exports. Code of its own would bring all of billing into any bundle that has a usage type.
export { billingEvents } from "./invoices/events.ts";
export { billingPlugins } from "./plugins.ts";
export { billingRoutes } from "./routes.ts";
export * from "./rules/usage-type.ts";
export { usageStepper } from "./usage/batch.ts";
export { billingUpgrade } from "./usage/level-log.ts";
