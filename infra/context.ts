// What `cdk deploy -c NAME=VALUE`, or `context` in cdk.json, asks of the construct.
import type { Stack } from "aws-cdk-lib";
import { Certificate } from "aws-cdk-lib/aws-certificatemanager";
import { Vpc } from "aws-cdk-lib/aws-ec2";
import { Secret } from "aws-cdk-lib/aws-secretsmanager";
import type { DomainOptions } from "./domain.ts";
import type { SignInOptions } from "./sign-in.ts";
import type { StockyardProps } from "./stockyard.ts";

export function propsInContext(stack: Stack): Omit<StockyardProps, "settings"> {
  const variables = Object.entries(stack.node.getAllContext()).filter(([name]) => name.startsWith("STOCKYARD_"));
  const vpcId = given(stack, "vpc");
  return {
    configModule: given(stack, "config"),
    environment: Object.fromEntries(variables.map(([name, value]) => [name, String(value)])),
    corsOrigins: given(stack, "corsOrigins")?.split(","),
    domain: domainIn(stack),
    signIn: signInIn(stack),
    vpc: vpcId === undefined ? undefined : Vpc.fromLookup(stack, "Vpc", { vpcId }),
    vpcEndpoints: given(stack, "vpcEndpoints") !== "false",
  };
}

function domainIn(stack: Stack): DomainOptions | undefined {
  const name = given(stack, "domain");
  if (name === undefined) return undefined;
  return {
    name,
    certificate: Certificate.fromCertificateArn(stack, "Certificate", needed(stack, "certificate", "domain")),
  };
}

function signInIn(stack: Stack): SignInOptions | undefined {
  const [kind, issuer, secret, hours] = ["signIn", "issuer", "clientSecret", "sessionHours"].map((name) =>
    given(stack, name),
  );
  const sessionHours = hours === undefined ? undefined : Number(hours);
  if (kind === "cognito" && issuer === undefined) return { cognito: {}, sessionHours };
  if (kind !== undefined) throw new Error("Give either -c signIn=cognito, or -c issuer=URL for your own provider.");
  if (issuer === undefined) return undefined;
  return {
    issuer,
    clientId: needed(stack, "clientId", "issuer"),
    clientSecret: secret === undefined ? undefined : Secret.fromSecretNameV2(stack, "ClientSecret", secret),
    groupsClaim: given(stack, "groupsClaim"),
    nameClaim: given(stack, "nameClaim"),
    parameters: given(stack, "parameters"),
    sessionHours,
    inVpc: given(stack, "inVpc") === "true",
  };
}

/** As text, which is all that the command line has. */
function given(stack: Stack, name: string): string | undefined {
  return String(stack.node.tryGetContext(name) ?? "") || undefined;
}

function needed(stack: Stack, name: string, by: string): string {
  const value = given(stack, name);
  if (value === undefined) throw new Error(`With -c ${by}, a deployment also needs -c ${name}.`);
  return value;
}
