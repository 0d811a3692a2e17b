import { setTimeout as sleep } from "node:timers/promises";
import { Problem } from "#values";
import { busy, isPassing } from "./failures.ts";

const FIRST_PAUSE_MS = 8;
const LONGEST_PAUSE_MS = 400;

/** Repeats `attempt` after passing failures, with full jitter, until `giveUpAt` on the `performance` clock. */
export async function retryUntil<T>(giveUpAt: number, attempt: (failures: number) => Promise<T>): Promise<T> {
  for (let failures = 0; ; failures++) {
    try {
      return await attempt(failures);
    } catch (error) {
      if (error instanceof Problem || !isPassing(error)) throw error;
      const pauseMs = Math.random() * Math.min(FIRST_PAUSE_MS * 2 ** failures, LONGEST_PAUSE_MS);
      if (performance.now() + pauseMs > giveUpAt) throw Object.assign(busy(), { cause: error });
      await sleep(pauseMs);
    }
  }
}
