import type { Plugins } from "#platform/plugins";
import type { Table } from "#platform/table";
import type { Instant, Reach } from "#platform/values";
import type { Log } from "./log.ts";

export type Environment = Readonly<Record<string, string | undefined>>;

/** Who is asking. The id is what the ledger records as the actor. */
export interface Caller extends Reach {
  id: string;
  scopes: readonly string[];
  expiresAt?: Instant;
  /** Someone who has signed in, and so has no token. */
  person?: { name: string; role: string };
}

/** The caller when Stockyard acts by itself, as in a job. */
export const SYSTEM: Caller = { id: "system", scopes: [] };

/** Everything that a use case may reach. Each request works on its own copy, with its caller, log and table view. */
export interface Shop {
  table: Table;
  plugins: Plugins;
  log: Log;
  caller: Caller;
  environment: Environment;
  now(): Instant;
  /**
   * Set while a large operation is decided again, so that the decision ignores that operation's claims and
   * placeholders.
   */
  operation?: { id: string; begunAt: Instant };
  /** Outlives a request for as long as the function stays warm. Reach it through `defineMemory`. */
  memory: Map<symbol, unknown>;
  /** The same for one invocation, with all its retries. Absent outside one. */
  invocationMemory?: Map<symbol, unknown>;
  /** The same for one request or message. Absent outside one. */
  requestMemory?: Map<symbol, unknown>;
}

/** A typed place in a warm function's memory, or in that of one invocation or request. */
export function defineMemory<T>(
  initial: () => T,
  lasting: "function" | "invocation" | "request" = "function",
): (shop: Shop) => T {
  const slot = Symbol();
  return (shop) => {
    const memory = lasting === "function" ? shop.memory : (shop[`${lasting}Memory`] ?? new Map());
    if (!memory.has(slot)) memory.set(slot, initial());
    return memory.get(slot) as T;
  };
}

/** For work that must read more than a limited caller may see. It then answers for what it shows. */
export function unfiltered(shop: Shop): Shop {
  return shop.table.isFiltered ? { ...shop, table: shop.table.unfiltered } : shop;
}
