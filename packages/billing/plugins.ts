import type { Plugin } from "#plugins";
import { billingJobs } from "./invoices/closing.ts";
import { usageTypes } from "./rules/usage-type.ts";

export const billingPlugins: Plugin[] = [...usageTypes, ...billingJobs];
