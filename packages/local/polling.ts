import { setTimeout as sleep } from "node:timers/promises";
import type { Log } from "#shop";
import type { EventSource } from "./stream-source.ts";

const IDLE_PAUSE_MS = 100;
const FAILURE_PAUSE_MS = 1000;

/** Pumps a source until `signal` is aborted. A batch that is cut off then comes again at the next start. */
export async function poll(source: EventSource, log: Log, signal: AbortSignal): Promise<void> {
  while (!signal.aborted) {
    const pauseMs = await source.pump().then(
      (wasBusy) => (wasBusy ? 0 : IDLE_PAUSE_MS),
      (error: unknown) => {
        if (!signal.aborted) log.error("An event source failed", { error });
        return FAILURE_PAUSE_MS;
      },
    );
    await sleep(pauseMs);
  }
}
