import { keepPreviousData, type UseQueryResult, useQuery } from "@tanstack/react-query";
import { type Client, type ItemOf, type OperationName, Problem, type ResultOf } from "#apps/client";
import { useSession } from "./session.ts";

export interface ReadOptions<Result> {
  enabled?: boolean;
  /** How often to read again, in milliseconds. */
  every?: number | ((latest: Result | undefined) => number | false);
  /** Shows the last answer until the one for new arguments has come. */
  keepsLast?: boolean;
  /** For what changes only with a deployment. */
  isFixed?: boolean;
}

type Method = (...args: unknown[]) => Promise<unknown> & AsyncIterable<unknown>;

export function methodOf(client: Client, name: OperationName): Method {
  return client[name] as Method;
}

/** Reads with `load`, which is known by `key`, if the token may call the route that the key starts with. */
export function useLoad<Result>(
  key: [OperationName, ...unknown[]],
  load: (client: Client, signal: AbortSignal) => Promise<Result>,
  { enabled = true, every, keepsLast, isFixed }: ReadOptions<NoInfer<Result>> = {},
): UseQueryResult<Result> {
  const { client, can } = useSession();
  return useQuery<Result>({
    queryKey: key,
    queryFn: ({ signal }) => load(client, signal),
    enabled: enabled && can(key[0]),
    refetchInterval: typeof every === "function" ? ({ state }) => every(state.data) : every,
    placeholderData: keepsLast ? keepPreviousData : undefined,
    staleTime: isFixed ? "static" : 1000,
  });
}

export function useRead<Name extends OperationName>(
  name: Name,
  args: Parameters<Client[Name]>,
  options?: ReadOptions<ResultOf<Name>>,
): UseQueryResult<ResultOf<Name>> {
  return useLoad([name, args], (client) => methodOf(client, name)(...args) as Promise<ResultOf<Name>>, options);
}

/** Every page of a list. Only for lists that set-up bounds, such as locations. */
export function useAll<Name extends OperationName>(
  name: Name,
  args: Parameters<Client[Name]>,
  options?: ReadOptions<ItemOf<Name>[]>,
): UseQueryResult<ItemOf<Name>[]> {
  const load = (client: Client): Promise<ItemOf<Name>[]> =>
    Array.fromAsync(methodOf(client, name)(...args) as AsyncIterable<ItemOf<Name>>);
  return useLoad([name, args, "all"], load, options);
}

/** Gives nothing where the service answers 404. */
export async function ifFound<Result>(read: Promise<Result>): Promise<Result | undefined> {
  try {
    return await read;
  } catch (error) {
    if (error instanceof Problem && error.code === "not_found") return undefined;
    throw error;
  }
}
