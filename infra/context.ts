import type { Stack } from "aws-cdk-lib";
import { Certificate } from "aws-cdk-lib/aws-certificatemanager";
import { Vpc } from "aws-cdk-lib/aws-ec2";
import type { StockyardProps } from "./stockyard.ts";

/** What `cdk deploy -c NAME=VALUE` asks of the construct. */
export function propsInContext(stack: Stack): Omit<StockyardProps, "settings"> {
  const given = (name: string): string | undefined => stack.node.tryGetContext(name) || undefined;
  const needed = (name: string, by: string): string => {
    const value = given(name);
    if (value === undefined) throw new Error(`-c ${by}=… also needs -c ${name}=….`);
    return value;
  };
  const variables = Object.entries(stack.node.getAllContext()).filter(([name]) => name.startsWith("STOCKYARD_"));
  const [name, vpcId] = [given("domain"), given("vpc")];
  return {
    configModule: given("config"),
    environment: Object.fromEntries(variables.map(([variable, value]) => [variable, String(value)])),
    corsOrigins: given("corsOrigins")?.split(","),
    ...(name && {
      domain: {
        name,
        certificate: Certificate.fromCertificateArn(stack, "Certificate", needed("certificate", "domain")),
      },
    }),
    ...(vpcId && {
      vpc: Vpc.fromLookup(stack, "Vpc", { vpcId }),
      vpcEndpoints: String(stack.node.tryGetContext("vpcEndpoints")) !== "false",
    }),
  };
}
