import { RemovalPolicy, Validations } from "aws-cdk-lib";
import { AccessLogFormat } from "aws-cdk-lib/aws-apigateway";
import {
  HttpApi,
  HttpMethod,
  type HttpRoute,
  HttpStage,
  type IDomainName,
  LogGroupLogDestination,
} from "aws-cdk-lib/aws-apigatewayv2";
import { HttpLambdaIntegration } from "aws-cdk-lib/aws-apigatewayv2-integrations";
import type { IFunction } from "aws-cdk-lib/aws-lambda";
import { LogGroup } from "aws-cdk-lib/aws-logs";
import type { Construct } from "constructs";
import type { Alarms } from "./alarms.ts";
import { burstOf, type EnvironmentSettings } from "./environments.ts";
import { throttleStorefront } from "./throttling.ts";
import { GATEWAY_ROUTES, type HttpFunctionName } from "./topology.ts";

const ACCESS_LOG = {
  requestId: "$context.requestId",
  at: "$context.requestTime",
  method: "$context.httpMethod",
  route: "$context.routeKey",
  status: "$context.status",
  latencyMs: "$context.responseLatency",
  error: "$context.integrationErrorMessage",
};

interface Props {
  functions: Record<HttpFunctionName, IFunction>;
  settings: EnvironmentSettings;
  alarms: Alarms;
  domain?: IDomainName;
}

export function createHttpApi(scope: Construct, { functions, settings, alarms, domain }: Props): HttpApi {
  const httpApi = new HttpApi(scope, "HttpApi", {
    apiName: scope.node.path.replaceAll("/", "-"),
    defaultIntegration: new HttpLambdaIntegration("Api", functions.api),
    createDefaultStage: false,
  });
  const storefront: HttpRoute[] = [];
  for (const handler of new Set(GATEWAY_ROUTES.map((route) => route.handler))) {
    const routes = GATEWAY_ROUTES.filter((route) => route.handler === handler);
    const integration = new HttpLambdaIntegration(handler, functions[handler]);
    const added = routes.flatMap(({ method, path }) =>
      httpApi.addRoutes({ path, methods: [HttpMethod[method]], integration }),
    );
    if (handler === "availability") storefront.push(...added);
  }

  const logs = new LogGroup(scope, "AccessLogs", {
    retention: settings.logRetention,
    removalPolicy: RemovalPolicy.DESTROY,
  });
  const stage = new HttpStage(scope, "Stage", {
    httpApi,
    autoDeploy: true,
    domainMapping: domain && { domainName: domain },
    throttle: { rateLimit: settings.requestsPerSecond, burstLimit: burstOf(settings) },
    accessLogSettings: {
      destination: new LogGroupLogDestination(logs),
      format: AccessLogFormat.custom(JSON.stringify(ACCESS_LOG)),
    },
  });
  throttleStorefront(stage, storefront, settings);
  Validations.of(httpApi).acknowledge({
    id: "AwsSolutions-APIG4",
    reason: "The functions check the token within their first read. An authorizer's cache would delay revocation.",
  });
  alarms.add("ServerErrors", {
    metric: httpApi.metricServerError({ statistic: "Sum" }),
    above: 10,
    meaning: "The API is answering with 5xx.",
  });
  return httpApi;
}
