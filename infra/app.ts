import { App, Validations } from "aws-cdk-lib";
import { AwsSolutionsChecks } from "cdk-nag";
import { findConfigModule } from "./config-module.ts";
import { environmentNamed } from "./environments.ts";
import { createStack } from "./stack.ts";

const app = new App();
const environment = environmentNamed(app.node.tryGetContext("env"));
const variables = Object.entries(app.node.getAllContext()).filter(([name]) => name.startsWith("STOCKYARD_"));
createStack(app, environment, {
  configModule: findConfigModule(app.node.tryGetContext("config")),
  environment: Object.fromEntries(variables.map(([name, value]) => [name, String(value)])),
});
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
