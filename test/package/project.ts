import { execFile } from "node:child_process";
import { cpSync, mkdirSync, mkdtempSync, rmSync, writeFileSync } from "node:fs";
import { devNull, tmpdir } from "node:os";
import { delimiter, join } from "node:path";
import { promisify } from "node:util";
import { afterAll } from "vitest";
import { launch, ROOT } from "../support/process.ts";

/** A user's terminal: the machine's own Node, nothing of this checkout, and no AWS credentials. */
const env = {
  ...Object.fromEntries(
    Object.keys(process.env).map((name) => [
      name,
      /^(npm_(?!config_(cache|registry|.*proxy)$)|AWS_|NODE$|NODE_ENV$)/.test(name) ? undefined : process.env[name],
    ]),
  ),
  PATH: process.env.PATH.split(delimiter)
    .filter((folder) => !folder.includes("node_modules"))
    .join(delimiter),
  AWS_CONFIG_FILE: devNull,
  AWS_SHARED_CREDENTIALS_FILE: devNull,
  AWS_EC2_METADATA_DISABLED: "true",
  CDK_DISABLE_CLI_TELEMETRY: "true",
  CDK_DISABLE_VERSION_CHECK: "true",
  npm_config_audit: "false",
  npm_config_fund: "false",
  npm_config_prefer_offline: "true",
  npm_config_update_notifier: "false",
};

/** A folder outside the checkout, which lasts for the test file. */
export function project(from?) {
  const folder = mkdtempSync(join(tmpdir(), "stockyard project "));
  afterAll(() => rmSync(folder, { recursive: true, force: true }));
  if (from) cpSync(join(ROOT, from), folder, { recursive: true });
  return {
    folder,
    /** Gives the standard output, and fails with all output unless the command succeeds. */
    run: (command, args, { cwd = folder, ...variables } = {}) =>
      promisify(execFile)(command, args, { cwd, env: { ...env, ...variables }, maxBuffer: 1e8 }).then(
        ({ stdout }) => stdout,
        ({ message, stdout }) => Promise.reject(new Error(message + stdout)),
      ),
    /** The installed command, by its own path: `npx` would run it with the Node that is among the dependencies. */
    stockyard: (...args) => launch(join(folder, "node_modules/.bin/stockyard"), args, { cwd: folder, env }),
    write(files) {
      for (const [path, text] of Object.entries(files)) {
        mkdirSync(join(folder, path, ".."), { recursive: true });
        writeFileSync(join(folder, path), text);
      }
    },
  };
}

export const FIRST_ORDER = { id: "first", channel: "web", lines: [{ sku: "MUG", quantity: 2 }] };
