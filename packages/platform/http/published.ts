import type { HttpHandler } from "./handler.ts";

const CACHE_SECONDS = 10;

/** Lets pages of any origin read what `handler` answers, and lets caches keep its successes for a moment. */
export function published(handler: HttpHandler): HttpHandler {
  return async (event, context) => {
    const answer = await handler(event, context);
    // A shared cache goes by the address alone, and would hand out an answer that a token in a header had earned.
    const keeper = new URLSearchParams(event.rawQueryString).has("key") ? "public" : "private";
    const caching = answer.statusCode === 200 && { "cache-control": `${keeper}, max-age=${CACHE_SECONDS}` };
    return { ...answer, headers: { ...answer.headers, "access-control-allow-origin": "*", ...caching } };
  };
}
