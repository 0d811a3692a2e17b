import { App, Validations } from "aws-cdk-lib";
import { AwsSolutionsChecks } from "cdk-nag";
import { environmentNamed } from "./environments.ts";
import { createStack } from "./stack.ts";

const app = new App();
const environments = String(app.node.tryGetContext("env")).split(",").map(environmentNamed);
const variables = Object.entries(app.node.getAllContext()).filter(([name]) => name.startsWith("STOCKYARD_"));
for (const environment of environments) {
  createStack(app, environment, {
    configModule: app.node.tryGetContext("config"),
    environment: Object.fromEntries(variables.map(([name, value]) => [name, String(value)])),
  });
}
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
