import middy, { type MiddlewareObj } from "@middy/core";
import type { APIGatewayProxyEventV2, Context } from "aws-lambda";
import type * as z from "zod";
import { forInvocation, logWith, type Shop } from "#shop";
import { busy } from "#table";
import { Problem, parseJson } from "#values";
import { parseQuery } from "./query.ts";
import { type HttpResponse, jsonResponse, problemResponse, toProblem } from "./responses.ts";
import { mayBeLeftOut, type Route } from "./route.ts";
import { router } from "./router.ts";
import { grants } from "./scopes.ts";

export type HttpHandler = (event: APIGatewayProxyEventV2, context: Context) => Promise<HttpResponse>;

export interface Api {
  routes: readonly Route[];
  /** Gives the shop as the bearer of this Authorization header may use it. */
  authenticate(shop: Shop, authorization: string | undefined): Promise<Shop>;
}

type Middleware = MiddlewareObj<APIGatewayProxyEventV2, HttpResponse, Error, Context, { startedAt?: number }>;

export function httpHandler(shop: Shop, { routes, authenticate }: Api): HttpHandler {
  const match = router(routes);

  async function serve(event: APIGatewayProxyEventV2, context: Context): Promise<HttpResponse> {
    const { route, params } = match(event.requestContext.http.method, event.rawPath);
    const anonymous = forInvocation(shop, context, event.requestContext.requestId);
    const asCaller = route.scope === "open" ? anonymous : await authenticate(anonymous, event.headers.authorization);
    try {
      if (route.scope !== "open" && !grants(asCaller.caller.scopes, route.scope)) {
        throw new Problem("forbidden", `This route needs the scope ${route.scope}.`);
      }
      const query = parseQuery(route, event.rawQueryString);
      return jsonResponse(
        await route.run(asCaller, { params, query, body: route.body && readBody(event, route.body) }),
      );
    } finally {
      // A route that read nothing by key has not yet had the token checked against the table.
      await asCaller.table.checkPreconditions();
    }
  }

  return middy<APIGatewayProxyEventV2, HttpResponse>(serve, {
    timeoutEarlyInMillis: 500,
    timeoutEarlyResponse: () => problemResponse(busy()),
  })
    .use(accessLog(shop))
    .use(problemDocuments(shop));
}

function readBody({ body, isBase64Encoded }: APIGatewayProxyEventV2, schema: z.ZodType): unknown {
  if (!body && mayBeLeftOut(schema)) return undefined;
  if (!body) throw new Problem("unreadable", "The request needs a JSON body.");
  return parseJson(isBase64Encoded ? decodeUtf8(Buffer.from(body, "base64")) : body);
}

function decodeUtf8(bytes: Buffer): string {
  try {
    return new TextDecoder("utf-8", { fatal: true }).decode(bytes);
  } catch {
    throw new Problem("unreadable", "The body is not UTF-8.");
  }
}

function problemDocuments(shop: Shop): Middleware {
  return {
    onError(request) {
      const problem = toProblem(request.error);
      const log = logWith(shop.log, { requestId: request.event.requestContext.requestId });
      if (problem.status === 500) log.error("The request failed", { error: request.error });
      if (problem.status === 503) log.warn("The request was turned away", { error: request.error });
      request.response = problemResponse(problem);
    },
  };
}

/** One line a request. Headers, query and body stay out of it, since any of them may hold a secret. */
function accessLog(shop: Shop): Middleware {
  const finish: Middleware["after"] = ({ event, response, internal }) => {
    if (!response) return;
    const { requestId, http } = event.requestContext;
    response.headers = {
      ...response.headers,
      "x-request-id": requestId,
      "cache-control": "no-store",
      "x-content-type-options": "nosniff",
    };
    const durationMs = Math.round(performance.now() - Number(internal.startedAt));
    const status = response.statusCode;
    shop.log.info("Request", { requestId, method: http.method, path: event.rawPath, status, durationMs });
  };
  return {
    before({ internal }) {
      internal.startedAt = performance.now();
    },
    after: finish,
    onError: finish,
  };
}
