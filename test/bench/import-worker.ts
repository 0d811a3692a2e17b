// The worker function's bundle in a process of its own, as in Lambda. Its parent sends it events.
import { channel } from "node:diagnostics_channel";
import { readFileSync } from "node:fs";

const WORKER_TIMEOUT_MS = 120_000;

const { handler } = await import(process.argv[2]);

let requests = 0;
channel("http.client.request.start").subscribe(() => requests++);

/** Linux carries `maxRSS` over from the parent, so its own figure is read where there is one. */
function peakKb() {
  if (process.platform !== "linux") return process.resourceUsage().maxRSS;
  return Number(/VmHWM:\s*(\d+)/.exec(readFileSync("/proc/self/status", "utf8"))[1]);
}

process.on("message", async (event) => {
  const endsAt = performance.now() + WORKER_TIMEOUT_MS;
  await handler(event, { awsRequestId: "bench", getRemainingTimeInMillis: () => endsAt - performance.now() });
  const { user, system } = process.cpuUsage();
  process.send({ requests, cpuSeconds: (user + system) / 1e6, peakMb: peakKb() / 1024 });
});
process.send("ready");
