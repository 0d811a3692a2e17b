export * from "./dialect.ts";
export * from "./handler.ts";
export { integerText, listOf, paging } from "./query.ts";
export { type HttpResponse, jsonResponse, problemResponse, toProblem } from "./responses.ts";
export * from "./route.ts";
export { type Match, NoRoute } from "./router.ts";
export * from "./scopes.ts";
export * from "./service-routes.ts";
