// The `stockyard` command: running a shop locally, importing files, and an operator's upkeep.
import { readFileSync } from "node:fs";
import { join } from "node:path";
import { Command, InvalidArgumentError, Option } from "commander";
import { ROOT } from "../../../infra/installation.ts";
import { configOption, onShop } from "./flags.ts";
import { importPostcodes } from "./geonames.ts";
import { addImportCommand } from "./import/command.ts";
import { withSignInFlags } from "./sign-in.ts";
import { start } from "./start.ts";
import { addUpkeepCommands } from "./upkeep.ts";
import { work } from "./work.ts";

// Without a region or credentials, the AWS SDK asks the instance metadata service. So would a plugin's own client.
process.env.AWS_EC2_METADATA_DISABLED ||= "true";

function port(text: string): number {
  if (/^\d+$/.test(text) && Number(text) <= 65_535) return Number(text);
  throw new InvalidArgumentError("A port is a whole number up to 65535.");
}

const EXIT_CODES = `
Exit codes: 0 done, 1 could not do its work, 64 was called wrongly. audit and import have more.`;

// EX_USAGE of sysexits.h. It lets a script tell a call that can never work from one that may work later.
const CALLED_WRONGLY = 64;

const { version } = JSON.parse(readFileSync(join(ROOT, "package.json"), "utf8"));
const program = new Command("stockyard")
  .description("A serverless inventory back end")
  .version(version)
  .showHelpAfterError("Add --help to see what it takes.")
  .exitOverride(({ exitCode }) => process.exit(exitCode === 0 ? 0 : CALLED_WRONGLY))
  .addHelpText("after", EXIT_CODES);

const startCommand = program
  .command("start")
  .description("Serve the API on this machine, with no AWS account")
  .option("--port <port>", "where to listen, on 127.0.0.1", port, 3000)
  .addOption(new Option("--data <folder>", "where to keep the data").default(".stockyard").conflicts("memory"))
  .option("--memory", "keep nothing")
  .option("--empty", "start a new shop without the demo")
  .addOption(configOption);
withSignInFlags(startCommand).action(start);

onShop(program.command("work <queue>")).description("Run a queue's jobs with your plugins until stopped").action(work);

onShop(program.command("geonames").description("Manage the places that distances go by").command("import <file>"))
  .description("Load a country's GeoNames postal file, as .txt or .zip")
  .action(importPostcodes);

addImportCommand(program);
addUpkeepCommands(program);

try {
  await program.parseAsync();
} catch (error) {
  console.error(error instanceof Error ? error.message : error);
  process.exitCode = 1;
}
// Work that was cut off may still hold a timer or a socket.
process.exit();
