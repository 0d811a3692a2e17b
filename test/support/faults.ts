import { AsyncLocalStorage } from "node:async_hooks";
import { ProvisionedThroughputExceededException, TransactionCanceledException } from "@aws-sdk/client-dynamodb";

/** The interceptors that belong to one piece of work, whatever runs beside it. */
const invocation = new AsyncLocalStorage();

/**
 * Lets a test watch and tamper with the calls of real DynamoDB clients. An interceptor gets `{name, input}` and `send`,
 * which makes the real call. DynamoDB Local itself never conflicts, throttles or leaves keys unprocessed.
 */
export function wiretap() {
  const interceptors = new Set<(call, send) => Promise<unknown>>();
  const middleware =
    (next, { commandName }) =>
    (args) => {
      const name = commandName.replace(/Command$/, "");
      const send = [...interceptors, ...(invocation.getStore() ?? [])].reduce(
        (inner, interceptor) => (input) => interceptor({ name, input }, (changed = input) => inner(changed)),
        (input) => next({ ...args, input }),
      );
      return send(args.input);
    };
  return {
    attach: (client) => client.middlewareStack.add(middleware, { step: "initialize" }),
    /** Lasts until disposed of. */
    intercept(interceptor) {
      interceptors.add(interceptor);
      return { [Symbol.dispose]: () => interceptors.delete(interceptor) };
    },
  };
}

export function isWrite({ name }) {
  return ["TransactWriteItems", "PutItem", "DeleteItem", "BatchWriteItem"].includes(name);
}

/** Mulberry32: the same numbers for the same seed. */
export function seededRandom(seed) {
  let state = seed;
  return () => {
    state = (state + 0x6d2b79f5) | 0;
    let mixed = Math.imul(state ^ (state >>> 15), state | 1);
    mixed ^= mixed + Math.imul(mixed ^ (mixed >>> 7), mixed | 61);
    return ((mixed ^ (mixed >>> 14)) >>> 0) / 2 ** 32;
  };
}

function cancelled(input, Code) {
  const CancellationReasons = input.TransactItems.map((_, at) => ({ Code: at === 0 ? Code : "None" }));
  return new TransactionCanceledException({ message: Code, $metadata: { httpStatusCode: 400 }, CancellationReasons });
}

/** Each of these spoils a call that it applies to, and passes any other on. */
export const FAULTS = {
  async conflict({ name, input }, send) {
    if (name === "TransactWriteItems") throw cancelled(input, "TransactionConflict");
    return send();
  },
  async throttling({ name, input }) {
    if (name === "TransactWriteItems") throw cancelled(input, "ThrottlingError");
    throw new ProvisionedThroughputExceededException({ message: "Slow down", $metadata: { httpStatusCode: 400 } });
  },
  async lostResponse(call, send) {
    const output = await send();
    if (!isWrite(call)) return output;
    throw Object.assign(new Error("socket hang up"), { name: "TimeoutError", code: "ECONNRESET", $metadata: {} });
  },
  async unprocessed({ name, input }, send) {
    if (name !== "BatchGetItem" && name !== "BatchWriteItem") return send();
    const [[table, request]] = Object.entries(input.RequestItems);
    const all = request.Keys ?? request;
    if (all.length < 2) return send();
    const part = (items) => ({ [table]: request.Keys ? { ...request, Keys: items } : items });
    const result = await send({ RequestItems: part(all.slice(0, all.length >> 1)) });
    result.output[request.Keys ? "UnprocessedKeys" : "UnprocessedItems"] = part(all.slice(all.length >> 1));
    return result;
  },
};

/** Spoils a share of all calls with one of `faults`. `count` says how many it has met. */
export function atRandom(faults, { seed, share }) {
  const random = seededRandom(seed);
  const interceptor = (call, send) => {
    if (random() >= share) return send();
    interceptor.count++;
    return faults[Math.floor(random() * faults.length)](call, send);
  };
  interceptor.count = 0;
  return interceptor;
}

/** As if the function died right after its `writes`-th write: that call and all later ones end in an error. */
export function crashAfter(writes) {
  let seen = 0;
  const interceptor = async (call, send) => {
    if (interceptor.crashed) throw new Error("The function has crashed");
    const output = await send();
    if (!isWrite(call) || ++seen < writes) return output;
    interceptor.crashed = true;
    throw new Error("The function has crashed");
  };
  interceptor.crashed = false;
  return interceptor;
}

/**
 * Runs `work`, and has it alone crash after its `writes`-th write, if it gets so far. What it had begun side by side
 * stays dead afterwards, and the calls that were on their way have landed.
 */
export async function crashing(writes, work) {
  const crash = crashAfter(writes);
  const calls = [];
  const noting = (_call, send) => calls[calls.push(send()) - 1];
  const result = await invocation.run([noting, crash], work).catch((error) => {
    if (!crash.crashed) throw error;
  });
  await Promise.allSettled(calls);
  return { result, crashed: crash.crashed };
}
