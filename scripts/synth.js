// Synthesizes every environment, cdk-nag included, without contacting anyone.
import { spawnSync } from "node:child_process";
import { devNull } from "node:os";

// With credentials of any kind, even dummy ones, the CDK CLI asks STS whose they are. So it gets none.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("AWS_"))),
  AWS_CONFIG_FILE: devNull,
  AWS_SHARED_CREDENTIALS_FILE: devNull,
  AWS_EC2_METADATA_DISABLED: "true",
  CDK_DISABLE_CLI_TELEMETRY: "true",
  CDK_DISABLE_VERSION_CHECK: "true",
};

for (const name of ["dev", "staging", "prod"]) {
  const args = ["synth", "--quiet", "--no-lookups", "-c", `env=${name}`, "--output", `cdk.out/${name}`];
  const { status } = spawnSync("cdk", args, { env, stdio: "inherit" });
  if (status !== 0) process.exit(status ?? 1);
  console.log(`Synthesized ${name}`);
}
