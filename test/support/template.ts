import { readFileSync } from "node:fs";
import { App } from "aws-cdk-lib";
import { Template } from "aws-cdk-lib/assertions";
import { createStack } from "../../infra/stack.ts";
import { scratchFolder } from "./process.ts";

const { context } = JSON.parse(readFileSync(new URL("../../cdk.json", import.meta.url), "utf8"));
const templates = new Map();

/** An environment's template, synthesized once. */
export function templateOf(environment) {
  if (!templates.has(environment)) {
    templates.set(
      environment,
      Template.fromStack(createStack(new App({ context, outdir: scratchFolder() }), environment)),
    );
  }
  return templates.get(environment);
}
