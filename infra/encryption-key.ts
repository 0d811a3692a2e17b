import { CfnDeletionPolicy, type CfnResource, RemovalPolicy, Validations } from "aws-cdk-lib";
import type { Table } from "aws-cdk-lib/aws-dynamodb";
import type { Function as LambdaFunction } from "aws-cdk-lib/aws-lambda";
import { Secret } from "aws-cdk-lib/aws-secretsmanager";
import type { Construct } from "constructs";

/** Makes the key that integrations' secrets and people's sessions are encrypted with. A table that outlives the stack keeps its key. */
export function shareEncryptionKey(scope: Construct, props: { readers: LambdaFunction[]; table: Table }): void {
  const { deletionPolicy } = (props.table.node.defaultChild as CfnResource).cfnOptions;
  const key = new Secret(scope, "EncryptionKey", {
    description: "The key with which Stockyard encrypts the secrets of integrations",
    generateSecretString: { passwordLength: 64, excludePunctuation: true },
    removalPolicy: deletionPolicy === CfnDeletionPolicy.DELETE ? RemovalPolicy.DESTROY : RemovalPolicy.RETAIN,
  });
  Validations.of(key).acknowledge({
    id: "AwsSolutions-SMG4",
    reason: "A new key could not read what the old one encrypted. Integrations are replaced one by one instead.",
  });
  for (const reader of props.readers) {
    key.grantRead(reader);
    reader.addEnvironment("STOCKYARD_ENCRYPTION_SECRET", key.secretArn);
  }
}
