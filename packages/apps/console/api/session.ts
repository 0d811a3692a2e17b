import { createContext, use } from "react";
import { type Client, createClient, OPERATIONS, type OperationName, type ResultOf } from "#apps/client";

export interface Session {
  client: Client;
  caller: ResultOf<"getCaller">;
  /** Whether the token's scopes and limits allow a route. */
  can(name: OperationName): boolean;
}

export const SessionContext = createContext<Session | undefined>(undefined);

export function useSession(): Session {
  return use(SessionContext) as Session;
}

export function clientFor(token?: string, fetch?: typeof globalThis.fetch): Client {
  // Someone is waiting, and can press the button again.
  return createClient({ url: location.origin, token, retries: 2, fetch });
}

export function sessionOf(client: Client, caller: Session["caller"]): Session {
  const can = (name: OperationName): boolean => {
    const { scope } = OPERATIONS[name];
    return scope === undefined || (caller.grants.includes(scope) && (caller.operations?.includes(name) ?? true));
  };
  return { client, caller, can };
}
