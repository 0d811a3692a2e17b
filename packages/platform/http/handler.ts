import middy, { type MiddlewareObj } from "@middy/core";
import type { Context } from "aws-lambda";
import { forInvocation, logWith, type Shop } from "#platform/shop";
import { busy } from "#platform/table";
import { isLimited, outOfReach, Problem } from "#platform/values";
import { fittingAnswer, fittingRefusal } from "./answer-limit.ts";
import { type Dialect, type HttpEvent, NATIVE } from "./dialect.ts";
import { type HttpResponse, jsonResponse, toProblem } from "./responses.ts";
import type { Input, Reply, Route } from "./route.ts";
import { router } from "./router.ts";
import { grants } from "./scopes.ts";

export type HttpHandler = (event: HttpEvent, context: Context) => Promise<HttpResponse>;

export interface Api {
  routes: readonly Route[];
  /** Gives the shop as the request's sender may use it. */
  authenticate(shop: Shop, event: HttpEvent): Promise<Shop>;
  /** Runs a route within its caller's limits. Without it, a caller who has any is refused. */
  runFor?(shop: Shop, route: Route, input: Input): Promise<Reply>;
  dialect?: Dialect;
}

type Middleware = MiddlewareObj<HttpEvent, HttpResponse, Error, Context, { startedAt?: number }>;

function runUnlimited(shop: Shop, route: Route, input: Input): Promise<Reply> {
  if (isLimited(shop.caller)) throw outOfReach("This API");
  return route.run(shop, input);
}

export function httpHandler(shop: Shop, api: Api): HttpHandler {
  const { routes, authenticate, runFor = runUnlimited, dialect = NATIVE } = api;
  const match = router(routes);

  async function serve(event: HttpEvent, context: Context): Promise<HttpResponse> {
    const { method } = event.requestContext.http;
    const { route, params } = match(method === "HEAD" && dialect.answersHead ? "GET" : method, dialect.pathOf(event));
    const anonymous = forInvocation(shop, context, { requestId: event.requestContext.requestId });
    const asCaller = route.scope === "open" ? anonymous : await authenticate(anonymous, event);
    try {
      if (route.scope !== "open" && route.scope !== "any" && !grants(asCaller.caller.scopes, route.scope)) {
        throw new Problem("forbidden", `This route needs the scope ${route.scope}.`);
      }
      const reply = await runFor(asCaller, route, dialect.inputOf(event, { route, params }));
      return fittingAnswer(jsonResponse(reply), event, dialect);
    } finally {
      // A route that read nothing by key has not yet had the token checked against the table.
      await asCaller.table.checkPreconditions();
    }
  }

  return middy<HttpEvent, HttpResponse>(serve, {
    timeoutEarlyInMillis: 500,
    timeoutEarlyResponse() {
      throw busy();
    },
  })
    .use(accessLog(shop))
    .use(errorResponses(shop, dialect));
}

function errorResponses(shop: Shop, dialect: Dialect): Middleware {
  return {
    onError(request) {
      const problem = toProblem(request.error);
      const log = logWith(shop.log, { requestId: request.event.requestContext.requestId });
      if (problem.status === 500) log.error("The request failed", { error: request.error });
      if (problem.status === 503) log.warn("The request was turned away", { error: request.error });
      request.response = fittingRefusal(problem, request.event, dialect);
    },
  };
}

/** One line a request. Headers, query and body stay out of it, since any of them may hold a secret. */
function accessLog(shop: Shop): Middleware {
  const finish: Middleware["after"] = ({ event, response, internal }) => {
    if (!response) return;
    const { requestId, http } = event.requestContext;
    if (http.method === "HEAD") response.body = undefined;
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
