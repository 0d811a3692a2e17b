import { App, Validations } from "aws-cdk-lib";
import { AwsSolutionsChecks } from "cdk-nag";
import { findConfigModule } from "./config-module.ts";
import { environmentNamed } from "./environments.ts";
import { createStack } from "./stack.ts";

const app = new App();
const environment = environmentNamed(app.node.tryGetContext("env"));
createStack(app, environment, findConfigModule(app.node.tryGetContext("config")));
Validations.of(app).addPlugins(new AwsSolutionsChecks(app));
