import { describe, expect, it } from "vitest";
import { needsOf } from "./needs.ts";
import { allows } from "./policy.ts";

const signedFor = (service) => `AWS4-HMAC-SHA256 Credential=key/20261127/us-east-1/${service}/aws4_request`;
const actionsOf = (service, request) =>
  needsOf({
    method: "POST",
    url: "/",
    ...request,
    headers: { authorization: signedFor(service), ...request.headers },
  }).map(({ action }) => action);

describe("the policy check", () => {
  const read = { Effect: "Allow", Action: ["s3:Get*"], Resource: "arn:aws:s3:::a.b/*" };
  const need = { action: "s3:GetObject", resource: "arn:aws:s3:::a.b/x/y" };

  it("wants the action and the resource in one statement, and lets a denial win", () => {
    expect(allows([read], need)).toBe(true);
    expect(allows([read], { ...need, resource: "arn:aws:s3:::a-b/x" })).toBe(false);
    expect(allows([read], { ...need, resource: "arn:aws:s3:::a.b" })).toBe(false);
    expect(
      allows(
        [
          { ...read, Action: "s3:PutObject" },
          { ...read, Resource: "other" },
        ],
        need,
      ),
    ).toBe(false);
    expect(allows([read, { Effect: "Deny", Action: "*", Resource: "*" }], need)).toBe(false);
  });

  it("refuses to guess at a condition", () => {
    expect(() => allows([{ ...read, Condition: {} }], need)).toThrow("Condition");
  });

  it("takes no call that it does not know for one that is allowed", () => {
    expect(actionsOf("kms", { headers: { "x-amz-target": "TrentService.Decrypt" } })).toEqual(["kms:Decrypt"]);
    expect(actionsOf("sns", {})).toEqual(["sns:POST"]);
    expect(actionsOf("s3", { method: "PUT", url: "/a/b?tagging" })).toEqual(["s3:UnknownPUT"]);
    expect(actionsOf("s3", { method: "GET", url: "/a/" })).toEqual(["s3:UnknownGET"]);
  });
});
