import { expect, onTestFinished, TestRunner } from "vitest";
import { functionsOf, templateOf } from "./assembly.ts";
import { openFrontDoor } from "./front-door.ts";
import { lambda } from "./lambda.ts";
import { allows } from "./policy.ts";
import { arnOf, REGION, resolver } from "./references.ts";

const SECRETS = { AdminToken: "STOCKYARD_ADMIN_TOKEN", EncryptionKey: "STOCKYARD_ENCRYPTION_KEY" };
const SERVICES = ["", "_DYNAMODB", "_SQS", "_S3", "_SECRETS_MANAGER"];

/**
 * A `launch` for `openTestShop` that runs the bundles of a synthesized template, each with the template's variables and
 * limited to its role. `calls()` gives what they have asked of AWS. A refusal fails the test, even one that a function
 * got over, unless the test has taken it from `refusals()`.
 */
export function synthesized(template = templateOf("prod"), assembly?) {
  const functions = functionsOf(template, assembly);
  let door: Awaited<ReturnType<typeof openFrontDoor>>;
  let refusalsTaken = 0;

  function refusals() {
    const fresh = door.calls.filter(({ isAllowed }) => !isAllowed).slice(refusalsTaken);
    refusalsTaken += fresh.length;
    return fresh.map(({ caller, action, resource }) => `${caller} may not ${action} on ${resource}`);
  }

  async function launch({ environment: local, queues }, { endpoints, environment: extra, log }) {
    door = await openFrontDoor({
      servers: { dynamodb: endpoints.dynamoDb, sqs: endpoints.sqs, s3: endpoints.s3 },
      secrets: Object.fromEntries(Object.entries(SECRETS).map(([id, variable]) => [secretArn(id), local[variable]])),
      isAllowed: (caller, need) => allows(resolved[caller]?.statements ?? [], need),
    });
    // Signed addresses lead here too, and tests read their origin from the shop's environment.
    local.STOCKYARD_FILES_ORIGIN = door.url;
    const resolved = resolver(template, localResources(local, queues, door.url))(functions);
    const running = Object.entries(resolved).map(([name, { Environment, ...code }]) => {
      const env = { ...extra, ...Environment.Variables, ...lambdasOwnVariables(name, local, door.url) };
      return [name, lambda(code, { env, log })];
    });
    onTestFinished(() => {
      for (const [, { stop }] of running) stop();
      door.close();
      expect(refusals()).toEqual([]);
    });
    return Object.fromEntries(running.map(([name, { invoke }]) => [name, invoke]));
  }

  return { launch, refusals, calls: () => door.calls };
}

/** What `openTestShop` uses under STOCKYARD_BUNDLES. It skips a test that reaches into a function's own process. */
export function onBundles(options) {
  const skip = (what) => TestRunner.getCurrentTest().context.skip(`A bundle cannot be given ${what}`);
  const inProcess = Object.keys(options).filter((key) => !["name", "environment", "launch"].includes(key));
  const given = inProcess.filter((key) => key !== "config" || options.config.plugins?.length > 0);
  if (given.length > 0) skip(`the test's ${given.join(" and ")}`);
  return { launch: synthesized().launch, intercept: () => skip("an interceptor") };
}

function secretArn(id) {
  return arnOf("secretsmanager", `secret:${id}`);
}

function localResources({ STOCKYARD_TABLE: table, STOCKYARD_FILES_BUCKET: bucket }, queues, door) {
  const tableArn = arnOf("dynamodb", `table/${table}`);
  return Object.fromEntries([
    ["Table", { Ref: table, Arn: tableArn, StreamArn: `${tableArn}/stream/local` }],
    ["Files", { Ref: bucket, Arn: arnOf("s3", bucket), RegionalDomainName: new URL(door).host }],
    ...Object.keys(SECRETS).map((id) => [id, { Ref: secretArn(id) }]),
    ...Object.entries(queues).map(([name, { url, arn }]) => [
      `${name}Queue/Queue`,
      { Ref: door + new URL(url).pathname, Arn: arn },
    ]),
  ]);
}

function lambdasOwnVariables(name, { AWS_ACCESS_KEY_ID, AWS_SECRET_ACCESS_KEY }, door) {
  return {
    AWS_REGION: REGION,
    AWS_ACCESS_KEY_ID,
    AWS_SECRET_ACCESS_KEY,
    AWS_SESSION_TOKEN: name,
    AWS_EC2_METADATA_DISABLED: "true",
    ...Object.fromEntries(SERVICES.map((service) => [`AWS_ENDPOINT_URL${service}`, door])),
  };
}
