import { pathOf } from "./assembly.ts";

export const REGION = "us-east-1";
const ACCOUNT = "000000000000";

const PSEUDO = { "AWS::Partition": "aws", "AWS::Region": REGION, "AWS::AccountId": ACCOUNT };

export function arnOf(service, resource) {
  return service === "s3" ? `arn:aws:s3:::${resource}` : `arn:aws:${service}:${REGION}:${ACCOUNT}:${resource}`;
}

/**
 * Does what CloudFormation does to the references in a value. `existing` has, by their paths in the construct, the
 * `Ref` and attributes of the resources that exist on this machine. Any other gets a name that nothing answers to.
 */
export function resolver({ Resources }, existing = {}) {
  function attribute(id, name) {
    const known = existing[pathOf(Resources[id])];
    if (!known) return `${id}.${name}`;
    if (!known[name]) throw new Error(`The ${name} of ${id} has no local value.`);
    return known[name];
  }

  return function resolve(value) {
    if (typeof value !== "object") return value;
    if (Array.isArray(value)) return value.map(resolve);
    if (value.Ref) return PSEUDO[value.Ref] ?? attribute(value.Ref, "Ref");
    if (value["Fn::GetAtt"]) return attribute(...value["Fn::GetAtt"]);
    if (value["Fn::Join"]) return resolve(value["Fn::Join"][1]).join(value["Fn::Join"][0]);
    const unknown = Object.keys(value).find((key) => key.startsWith("Fn::"));
    if (unknown) throw new Error(`${unknown} is not resolved here.`);
    return Object.fromEntries(Object.entries(value).map(([key, inner]) => [key, resolve(inner)]));
  };
}
