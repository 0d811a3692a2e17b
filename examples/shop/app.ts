import { join } from "node:path";
import { App, CfnOutput, Stack } from "aws-cdk-lib";
import { ENVIRONMENTS, Stockyard } from "stockyard/cdk";

const stack = new Stack(new App(), "Shop");
const stockyard = new Stockyard(stack, "Stockyard", {
  settings: { ...ENVIRONMENTS.dev, requestsPerSecond: 200 },
  configModule: join(import.meta.dirname, "stockyard.config.ts"),
});

new CfnOutput(stack, "ApiUrl", { value: stockyard.httpApi.apiEndpoint });
new CfnOutput(stack, "AdminTokenSecret", { value: stockyard.adminToken.secretArn });
