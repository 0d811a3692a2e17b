import { Validations } from "aws-cdk-lib";
import type { Function as LambdaFunction } from "aws-cdk-lib/aws-lambda";
import { Secret } from "aws-cdk-lib/aws-secretsmanager";
import { Trigger } from "aws-cdk-lib/triggers";
import type { Construct } from "constructs";

/** Makes the first admin token, and runs the set-up function whenever a deployment changes that function. */
export function setUpOnDeploy(scope: Construct, setup: LambdaFunction): Secret {
  const adminToken = new Secret(scope, "AdminToken", {
    description: "Stockyard's first admin token",
    generateSecretString: { passwordLength: 48, excludePunctuation: true },
  });
  Validations.of(adminToken).acknowledge({
    id: "AwsSolutions-SMG4",
    reason: "It serves to create narrower tokens and is then revoked through the API, so there is nothing to rotate.",
  });
  adminToken.grantRead(setup);
  setup.addEnvironment("STOCKYARD_ADMIN_SECRET", adminToken.secretArn);
  new Trigger(scope, "SetUp", { handler: setup, executeAfter: [setup.role ?? setup] });
  return adminToken;
}
