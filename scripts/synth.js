// Synthesizes every environment into cdk.out/all, cdk-nag included, without contacting anyone.
import { spawnSync } from "node:child_process";
import { rmSync } from "node:fs";
import { devNull } from "node:os";

const OUTPUT = "cdk.out/all";

// With credentials of any kind, even dummy ones, the CDK CLI asks STS whose they are. So it gets none.
const env = {
  ...Object.fromEntries(Object.entries(process.env).filter(([name]) => !name.startsWith("AWS_"))),
  AWS_CONFIG_FILE: devNull,
  AWS_SHARED_CREDENTIALS_FILE: devNull,
  AWS_EC2_METADATA_DISABLED: "true",
  CDK_DISABLE_CLI_TELEMETRY: "true",
  CDK_DISABLE_VERSION_CHECK: "true",
};

// CDK keeps the bundles of every earlier run.
rmSync(OUTPUT, { recursive: true, force: true });
const args = ["synth", "--quiet", "--no-lookups", "-c", "env=dev,staging,prod", "--output", OUTPUT];
process.exitCode = spawnSync("cdk", args, { env, stdio: "inherit" }).status ?? 1;
