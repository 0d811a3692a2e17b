import { expect } from "vitest";
import { lambdaContext } from "#local";
import { MINUTE, SECOND } from "#values";
import { producerFor } from "../support/commands.ts";
import { atRandom, crashing, FAULTS, seededRandom } from "../support/faults.ts";
import { openOperatedShop } from "../upkeep/operator.ts";
import { History } from "./history.ts";

const SHARE_OF_CALLS_SPOILED = 0.05;
const SHARE_OF_REQUESTS_CRASHED = 0.15;
const VISIBILITY_TIMEOUT = 6 * MINUTE;
const HEADERS = { "user-agent": "Soak (dev@example.com)" };

/** Gives a function that runs what it is given one at a time. */
export function oneAtATime() {
  let last = Promise.resolve();
  return (work) => {
    const turn = last.then(work);
    last = turn.catch(() => {});
    return turn;
  };
}

/** A shop whose calls conflict, are throttled and lose their answers, and whose functions crash. */
export async function openRoughShop(seed) {
  const shop = await openOperatedShop();
  const history = new History();
  const random = seededRandom(seed);
  const spoiler = atRandom(Object.values(FAULTS), { seed, share: SHARE_OF_CALLS_SPOILED });
  const produce = producerFor(shop.queues.commands.url);
  const consumer = oneAtATime();
  const tally = { crashes: 0, messages: 0, twins: 0, escrowWrites: 0 };
  const commands = [];

  async function invoke(work, { mayCrash = true } = {}) {
    const isDoomed = mayCrash && random() < SHARE_OF_REQUESTS_CRASHED;
    const outcome = await crashing(isDoomed ? 1 + Math.floor(random() ** 2 * 3) : Infinity, work);
    tally.crashes += Number(outcome.crashed);
    return outcome;
  }

  /** One try. It has no `status` if the function crashed. */
  async function attempt(method, url, body?, { headers = {}, ...options } = {}) {
    const send = () => shop.call(method, url, body, { headers: { ...HEADERS, ...headers } });
    const { result, crashed } = await invoke(send, options);
    if (crashed) return {};
    const requestId = result.headers["x-request-id"];
    expect(result.status, shop.logs.find((line) => line.requestId === requestId)?.error?.stack).not.toBe(500);
    return result;
  }

  async function untilAnswered(...request) {
    for (;;) {
      const answer = await attempt(...request);
      if (answer.status && answer.status !== 503) return answer;
    }
  }

  async function throughSqs(message) {
    tally.messages++;
    await produce(message, message.body.id);
    await consumer(async () => {
      for (let wasBusy = true; wasBusy; ) {
        wasBusy = (await invoke(() => shop.sources.commands.pump())).result;
        if (wasBusy) shop.advance(VISIBILITY_TIMEOUT + SECOND);
      }
    });
    const outcome = await shop.ok("GET", `/v1/outcomes?command=${message.command}&id=${message.body.id}`);
    return { status: outcome.problem?.status ?? 201, body: outcome.problem ?? outcome.result };
  }

  /** A refused id may be tried again, so of two copies one can be refused and the other taken. */
  async function asTwins(send) {
    tally.twins++;
    const [first, second] = (await Promise.all([send(), send()])).sort((a, b) => b.status - a.status);
    if (first.status < 300) expect([second.status, second.body]).toEqual([200, first.body]);
    return second;
  }

  /** Gives the answer with the ticks between which it was under way. */
  async function timed(work) {
    const from = history.tick();
    const answer = await work();
    return { ...answer, span: { from, to: history.tick() } };
  }

  return {
    ...shop,
    history,
    tally,
    spoiler,
    commands,
    attempt,
    timed,
    request: (...request) => timed(() => untilAnswered(...request)),
    /** Sends a command by HTTP, by HTTP twice at once, or by SQS, and keeps it if it was taken. */
    async command(command, url, body, params?) {
      const byHttp = () => untilAnswered("POST", url, body);
      const ways = [byHttp, byHttp, () => asTwins(byHttp), () => throughSqs({ command, params, body })];
      const answer = await timed(ways[Math.floor(random() * ways.length)]);
      if (answer.status < 300) commands.push({ url, body, result: answer.body });
      return answer;
    },
    /** The stream, the workers, the sweeper and the clock, until `isOver`. */
    async runBackground(isOver) {
      while (!isOver()) {
        for (const source of ["stream", "jobs", "delays"]) await shop.sources[source].pump();
        shop.advance(10 * SECOND);
        if (random() < 0.2) await shop.handlers.sweeper({}, lambdaContext());
      }
    },
  };
}
