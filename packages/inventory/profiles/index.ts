import type { Route } from "#http";

export const profileRoutes: Route[] = [];
