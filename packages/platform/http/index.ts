// Routes, their schemas and their errors, as API Gateway handlers and as OpenAPI.
export { LAMBDA_PAYLOAD_BYTES, payloadBytes } from "./answer-limit.ts";
export * from "./cors.ts";
export * from "./dialect.ts";
export * from "./handler.ts";
export { paging } from "./paging.ts";
export { published } from "./published.ts";
export { flagText, integerText, listOf } from "./query.ts";
export { type HttpResponse, jsonResponse, problemResponse, toProblem } from "./responses.ts";
export { creatingRoute, type Input, mayBeLeftOut, type Reply, type Route, route } from "./route.ts";
export { type Match, NoRoute } from "./router.ts";
export * from "./scopes.ts";
export * from "./service-routes.ts";
export * from "./transfer-route.ts";
