import { type ChildProcess, fork } from "node:child_process";
import { randomUUID } from "node:crypto";
import { join } from "node:path";

/**
 * A bundle in a process of its own, which starts with the first event, has no variables but `env`, and takes the test's
 * time with each event. What it prints goes to `log`.
 */
export function lambda({ folder, Handler }, { env, log }) {
  const waiting = new Map();
  let child: ChildProcess;

  function start() {
    const options = { cwd: folder, env: { ...env, _HANDLER: Handler }, execArgv: [] };
    return fork(join(import.meta.dirname, "bootstrap.js"), options)
      .on("message", ({ id, result, failure, printed }) => {
        if (printed !== undefined) return toLog(log, printed);
        if (failure === undefined) waiting.get(id).resolve(result);
        else waiting.get(id).reject(new Error(failure));
        waiting.delete(id);
      })
      .on("exit", (code) => {
        if (!child.killed) for (const { reject } of waiting.values()) reject(new Error(`It exited with ${code}.`));
      });
  }

  return {
    invoke: (event, { awsRequestId, getRemainingTimeInMillis }) =>
      new Promise((resolve, reject) => {
        const id = randomUUID();
        waiting.set(id, { resolve, reject });
        child ??= start();
        child.send({ id, event, now: Date.now(), awsRequestId, remainingMs: getRemainingTimeInMillis() });
      }),
    stop: () => child?.kill("SIGKILL"),
  };
}

function toLog(log, line) {
  if (!line.startsWith('{"level"')) return log.warn(line, {});
  const { level, message, ...fields } = JSON.parse(line);
  return log[level.toLowerCase()](message, fields);
}
