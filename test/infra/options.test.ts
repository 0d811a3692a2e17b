import { readFileSync } from "node:fs";
import { App, Stack, Validations } from "aws-cdk-lib";
import { Match, Template } from "aws-cdk-lib/assertions";
import { Certificate } from "aws-cdk-lib/aws-certificatemanager";
import { Vpc } from "aws-cdk-lib/aws-ec2";
import { HostedZone } from "aws-cdk-lib/aws-route53";
import { AwsSolutionsChecks } from "cdk-nag";
import { describe, expect, it, onTestFinished, vi } from "vitest";
import { ENVIRONMENTS, Stockyard } from "../../infra/index.ts";
import { createStack } from "../../infra/stack.ts";
import { ROOT, scratchFolder } from "../support/process.ts";

// Bundling takes most of a synthesis, and has no bearing on these options.
vi.mock("../../infra/bundle.ts", () => ({ ASSETS: "assets", sharedBundle: () => `${ROOT}/events` }));

const CERTIFICATE = "arn:aws:acm:eu-west-1:111111111111:certificate/1";

/** What the CDK command would keep in cdk.context.json. */
const LOOKED_UP = {
  "vpc-provider:account=111111111111:filter.vpc-id=vpc-0123abcd:region=eu-west-1:returnAsymmetricSubnets=true": {
    vpcId: "vpc-0123abcd",
    vpcCidrBlock: "10.1.0.0/16",
    availabilityZones: [],
    subnetGroups: [
      {
        name: "Private",
        type: "Private",
        subnets: [
          {
            subnetId: "subnet-0123abcd",
            cidr: "10.1.0.0/24",
            availabilityZone: "eu-west-1a",
            routeTableId: "rtb-0123abcd",
          },
        ],
      },
    ],
  },
};

/** An app whose synthesis fails unless it passes cdk-nag. `given` is what `cdk -c` would add. */
function checkedApp(given = {}) {
  const { context } = JSON.parse(readFileSync(`${ROOT}/cdk.json`, "utf8"));
  const app = new App({ context: { ...context, ...given }, outdir: scratchFolder() });
  Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
  return app;
}

/** The template of a stack with a VPC and a Stockyard. `props` may be a function of the stack. */
function synthesize(props) {
  const stack = new Stack(checkedApp(), "Shop");
  const vpc = new Vpc(stack, "Vpc", { restrictDefaultSecurityGroup: false });
  vpc.addFlowLog("Flows");
  new Stockyard(stack, "Stockyard", {
    settings: ENVIRONMENTS.prod,
    vpc,
    ...(typeof props === "function" ? props(stack) : props),
  });
  return Template.fromStack(stack);
}

function signInFunctionOf(template) {
  const functions = Object.entries(template.findResources("AWS::Lambda::Function"));
  return functions.find(([id]) => id.startsWith("Stockyardsignin"))[1].Properties;
}

const namesOf = (resources) => Object.keys(resources).map((id) => /^Stockyard([a-z]+)/.exec(id)[1]);

describe("the construct's options", () => {
  it("put the functions that call out in a VPC, with a way to the table, the files and the secrets", () => {
    const template = synthesize({});
    const callers = ["checkout", "api", "magento", "tiendanube", "worker", "cron", "commands"];
    const Variables = { AWS_ENDPOINT_URL_SECRETS_MANAGER: Match.anyValue() };
    const inside = { Properties: { VpcConfig: Match.anyValue(), Environment: { Variables } } };
    expect(namesOf(template.findResources("AWS::Lambda::Function", inside))).toEqual(callers);

    const policies = Object.entries(template.findResources("AWS::IAM::Policy"));
    const allowedTo = (action) =>
      namesOf(Object.fromEntries(policies.filter((one) => JSON.stringify(one).includes(action))));
    expect(allowedTo("ec2:CreateNetworkInterface")).toEqual(callers);
    expect(allowedTo("sqs:SendMessage").filter((name) => callers.includes(name))).toEqual([]);

    const endpoints = Object.values(template.findResources("AWS::EC2::VPCEndpoint"));
    const services = endpoints.map(({ Properties }) => /\.(\w+)"\]\]/.exec(JSON.stringify(Properties.ServiceName))[1]);
    expect(services).toEqual(["dynamodb", "s3", "secretsmanager"]);
    template.hasResourceProperties("AWS::EC2::VPCEndpoint", { PrivateDnsEnabled: false });
    template.hasResourceProperties("AWS::EC2::SecurityGroupIngress", {
      FromPort: 443,
      SourceSecurityGroupId: { "Fn::GetAtt": [Match.stringLikeRegexp("NetworkFunctions"), "GroupId"] },
    });
  });

  it("serve the whole of a domain, sign people in there through a new user pool, and leave the listed origins to the functions", () => {
    const template = synthesize((stack) => ({
      domain: {
        name: "stock.example.com",
        certificate: Certificate.fromCertificateArn(stack, "Certificate", CERTIFICATE),
        hostedZone: new HostedZone(stack, "Zone", { zoneName: "example.com" }),
      },
      signIn: { cognito: {} },
      corsOrigins: ["https://a.example.com", "https://b.example.com"],
    }));
    template.hasResourceProperties("AWS::ApiGatewayV2::DomainName", {
      DomainName: "stock.example.com",
      DomainNameConfigurations: [{ CertificateArn: CERTIFICATE }],
    });
    template.hasResourceProperties("AWS::ApiGatewayV2::ApiMapping", {
      Stage: "$default",
      ApiMappingKey: Match.absent(),
    });
    template.hasResourceProperties("AWS::Route53::RecordSet", { Name: "stock.example.com.", Type: "A" });
    template.hasResourceProperties("AWS::ApiGatewayV2::Api", { CorsConfiguration: Match.absent() });
    const Variables = { STOCKYARD_CORS_ORIGINS: "https://a.example.com,https://b.example.com" };
    const told = template.findResources("AWS::Lambda::Function", { Properties: { Environment: { Variables } } });
    expect(namesOf(told)).toEqual(expect.arrayContaining(["checkout", "api", "magento"]));

    template.hasResource("AWS::Cognito::UserPool", {
      DeletionPolicy: "Retain",
      Properties: { AdminCreateUserConfig: { AllowAdminCreateUserOnly: true }, MfaConfiguration: "ON" },
    });
    template.hasResourceProperties("AWS::Cognito::UserPoolClient", {
      AllowedOAuthFlows: ["code"],
      AllowedOAuthScopes: ["openid", "email", "profile"],
      CallbackURLs: ["https://stock.example.com/console/signed-in", Match.anyValue()],
      LogoutURLs: ["https://stock.example.com/console/", Match.anyValue()],
      RefreshTokenValidity: 12 * 60,
    });
    template.resourceCountIs("AWS::Cognito::ManagedLoginBranding", 1);
    // Outside the VPC, it reaches Cognito without a NAT gateway.
    const { Environment, VpcConfig } = signInFunctionOf(template);
    expect([JSON.stringify(Environment), VpcConfig]).toEqual([expect.stringContaining("ProviderURL"), undefined]);
  });

  it("can be given on the command line", () => {
    vi.stubEnv("CDK_DEFAULT_ACCOUNT", "111111111111").stubEnv("CDK_DEFAULT_REGION", "eu-west-1");
    onTestFinished(() => vi.unstubAllEnvs());
    const signIn = { issuer: "https://login.example.com", clientId: "c", clientSecret: "of-console", inVpc: "true" };
    const app = checkedApp({
      domain: "stock.example.com",
      certificate: CERTIFICATE,
      vpc: "vpc-0123abcd",
      ...LOOKED_UP,
      ...signIn,
    });
    const template = Template.fromStack(createStack(app, "prod"));
    const { Environment, VpcConfig } = signInFunctionOf(template);
    expect(JSON.parse(Environment.Variables.STOCKYARD_SIGN_IN)).toEqual({ issuer: signIn.issuer, clientId: "c" });
    expect(VpcConfig.SubnetIds).toEqual(["subnet-0123abcd"]);
    const policies = Object.entries(template.findResources("AWS::IAM::Policy"));
    const readers = policies.filter((policy) => JSON.stringify(policy).includes(signIn.clientSecret));
    expect(namesOf(Object.fromEntries(readers))).toEqual(["signin"]);
    const { Outputs } = template.toJSON();
    expect(Outputs.ConsoleUrl.Value).toBe("https://stock.example.com/console/");
    expect(Object.keys(Outputs)).toEqual(expect.arrayContaining(["DomainTarget", "SecurityGroup"]));
  });

  it("name a new user pool among the outputs", () => {
    Template.fromStack(createStack(checkedApp({ signIn: "cognito" }), "dev")).hasOutput("UserPoolId", {});
  });

  it.each([
    [{ domain: "stock.example.com" }, "also needs -c certificate"],
    [{ domain: "example.com/stock", certificate: CERTIFICATE }, "is no domain name"],
    [{ corsOrigins: "https://a.example.com/" }, "is no origin"],
    [{ issuer: "https://login.example.com" }, "also needs -c clientId"],
    [{ issuer: "http://login.example.com", clientId: "c" }, "must start with https://"],
    [{ signIn: "ldap" }, "-c signIn=cognito"],
  ])("are refused as %j", (given, cause) => {
    expect(() => createStack(checkedApp(given), "dev")).toThrow(cause);
  });

  it("leave out the endpoints that a VPC has already, and set the burst and each warm throughput", () => {
    const warmThroughput = { table: { writeUnitsPerSecond: 20_000 }, gsi2: { readUnitsPerSecond: 15_000 } };
    const settings = { ...ENVIRONMENTS.prod, requestBurst: 4000, warmThroughput };
    const template = synthesize({ vpcEndpoints: false, settings });
    template.resourceCountIs("AWS::EC2::VPCEndpoint", 0);
    template.hasResourceProperties("AWS::ApiGatewayV2::Stage", {
      DefaultRouteSettings: { ThrottlingBurstLimit: 4000 },
    });
    template.hasResourceProperties("AWS::DynamoDB::Table", {
      WarmThroughput: { WriteUnitsPerSecond: 20_000 },
      GlobalSecondaryIndexes: [{ WarmThroughput: Match.absent() }, { WarmThroughput: { ReadUnitsPerSecond: 15_000 } }],
    });
  });
});
