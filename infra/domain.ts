import { Token } from "aws-cdk-lib";
import { DomainName } from "aws-cdk-lib/aws-apigatewayv2";
import type { ICertificate } from "aws-cdk-lib/aws-certificatemanager";
import { ARecord, type IHostedZone, RecordTarget } from "aws-cdk-lib/aws-route53";
import { ApiGatewayv2DomainProperties } from "aws-cdk-lib/aws-route53-targets";
import type { Construct } from "constructs";

export interface DomainOptions {
  /** Such as `stock.example.com`. */
  name: string;
  /** For that name, and in the stack's own region. */
  certificate: ICertificate;
  /** Gets the name's record. Without one, point a CNAME at `domain.regionalDomainName` yourself. */
  hostedZone?: IHostedZone;
}

/** The API takes the whole name. A base path would be missing from the console's links and from what OAuth clients sign. */
export function createDomain(scope: Construct, { name, certificate, hostedZone }: DomainOptions): DomainName {
  if (/[/:*A-Z]/.test(name) && !Token.isUnresolved(name)) {
    throw new Error(`"${name}" is no domain name such as stock.example.com: in lower case, with no scheme or path.`);
  }
  const domain = new DomainName(scope, "Domain", { domainName: name, certificate });
  if (hostedZone) {
    const gateway = new ApiGatewayv2DomainProperties(domain.regionalDomainName, domain.regionalHostedZoneId);
    // Without the dot, CDK would take a name that it cannot read yet for one within the zone.
    const recordName = `${name}.`;
    new ARecord(scope, "DomainRecord", { zone: hostedZone, recordName, target: RecordTarget.fromAlias(gateway) });
  }
  return domain;
}
