// An HTTP API's own CORS setting would replace the headers of every function, also where a route answers any origin.
import type { Environment } from "#platform/shop";
import type { HttpHandler } from "./handler.ts";

export const CORS_ORIGINS = "STOCKYARD_CORS_ORIGINS";

const ALLOW_ORIGIN = "access-control-allow-origin";

function originsIn(environment: Environment): string[] {
  return environment[CORS_ORIGINS]?.match(/[^\s,]+/g) ?? [];
}

/** An origin is compared as a browser spells it, so any other spelling would silently match nothing. */
export function checkOrigins(environment: Environment): void {
  const wrong = originsIn(environment).find((text) => text.includes("*") || URL.parse(text)?.origin !== text);
  if (wrong) throw new Error(`"${wrong}" is no origin such as https://shop.example.com: in lower case, with no path.`);
}

/** Lets pages of the listed origins read what `handler` answers. No cookie counts, so they still need a token. */
export function allowingOrigins(environment: Environment, handler: HttpHandler): HttpHandler {
  const origins = originsIn(environment);
  return async (event, context) => {
    const { origin = "", "access-control-request-method": method } = event.headers;
    if (!origins.includes(origin)) return handler(event, context);
    const allowed = { [ALLOW_ORIGIN]: origin, "access-control-expose-headers": "*", vary: "origin" };
    if (method && event.requestContext.http.method === "OPTIONS") {
      const headers = {
        ...allowed,
        "access-control-allow-methods": method,
        "access-control-allow-headers": event.headers["access-control-request-headers"] ?? "",
        "access-control-max-age": "7200",
      };
      return { statusCode: 204, headers };
    }
    const answer = await handler(event, context);
    return answer.headers?.[ALLOW_ORIGIN] ? answer : { ...answer, headers: { ...allowed, ...answer.headers } };
  };
}
