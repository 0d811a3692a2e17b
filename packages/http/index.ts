export * from "./handler.ts";
export { integerText, listOf, paging } from "./query.ts";
export { type HttpResponse, problemResponse, toProblem } from "./responses.ts";
export * from "./route.ts";
export * from "./scopes.ts";
export * from "./service-routes.ts";
