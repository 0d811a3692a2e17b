import { App, Validations } from "aws-cdk-lib";
import { AwsSolutionsChecks } from "cdk-nag";
import { environmentNamed } from "./environments.ts";
import { createStack } from "./stack.ts";

const app = new App();
const environments = String(app.node.tryGetContext("env")).split(",").map(environmentNamed);
if (environments.length > 1 && app.node.tryGetContext("domain")) throw new Error("A domain serves one environment.");
for (const environment of environments) createStack(app, environment);
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
