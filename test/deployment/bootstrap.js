// What Lambda's runtime does: loads the handler that `_HANDLER` names, and gives it each event that the parent sends.
import { resolve } from "node:path";
import { mock } from "node:test";
import { pathToFileURL } from "node:url";

// By the same channel as the answer, so that the parent has an invocation's log when it has its result.
for (const stream of [process.stdout, process.stderr]) stream.write = (text) => process.send({ printed: String(text) });
process.on("disconnect", () => process.exit());
mock.timers.enable({ apis: ["Date"] });

const [file, name] = process.env._HANDLER.split(".");
let loading;

process.on("message", async ({ id, event, now, awsRequestId, remainingMs }) => {
  mock.timers.setTime(now);
  const endsAt = performance.now() + remainingMs;
  const context = { awsRequestId, getRemainingTimeInMillis: () => endsAt - performance.now() };
  try {
    loading ??= import(pathToFileURL(resolve(`${file}.mjs`)));
    process.send({ id, result: await (await loading)[name](event, context) });
  } catch (error) {
    process.send({ id, failure: error.stack });
  }
});
