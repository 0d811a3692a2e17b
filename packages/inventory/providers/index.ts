import type { Plugin } from "#plugins";
import { external } from "./external.ts";
import { local } from "./provider.ts";

export { PROVIDER_QUEUE, runProviderHook } from "./hooks.ts";
export { providerProjections } from "./projections.ts";
export { defineLocationProvider, type HookContext, type LocationProvider, type ProviderChange } from "./provider.ts";
export { providerRoutes } from "./routes.ts";

export const locationProviders: Plugin[] = [local, external];
