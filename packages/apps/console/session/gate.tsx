import { Button, Container, Stack } from "@mantine/core";
import { QueryClient, QueryClientProvider, useQuery } from "@tanstack/react-query";
import { type ReactNode, useEffect, useMemo, useState, useSyncExternalStore } from "react";
import { useLocation } from "react-router";
import { clientFor, SessionContext, sessionOf } from "../api/session.ts";
import { Loaded } from "../parts/states.tsx";
import { signOutOrTell } from "./account.tsx";
import { Again, Arrival } from "./arrival.tsx";
import { Ended } from "./ended.tsx";
import { AGAIN, ARRIVAL } from "./provider.ts";
import { fetchAs } from "./renewal.ts";
import { SignIn } from "./sign-in.tsx";
import { type Access, currentAccess, holderOf, setAccess, watchAccess } from "./token-store.ts";

export function SessionGate({ children }: { children: ReactNode }): ReactNode {
  const access = useSyncExternalStore(watchAccess, currentAccess);
  const { pathname } = useLocation();
  const [ending, setEnding] = useState<{ token: string; why: string; wasPasted: boolean }>();
  if (pathname === ARRIVAL) return <Arrival />;
  if (pathname === AGAIN) return <Again />;
  if (!access)
    return <SignIn notice={ending?.wasPasted ? ending.why : undefined} onSignIn={() => setEnding(undefined)} />;

  const onEnded = ({ token, session }: Access, why: string): void => {
    if (currentAccess()?.token !== token) return;
    setEnding({ token, why, wasPasted: !session });
    if (!session) setAccess(undefined);
  };
  return (
    <>
      <SignedIn key={holderOf(access)} access={access} onEnded={onEnded}>
        {children}
      </SignedIn>
      {access.session && ending?.token === access.token && <Ended why={ending.why} />}
    </>
  );
}

interface Props {
  access: Access;
  onEnded(access: Access, why: string): void;
  children: ReactNode;
}

/** Each holder has a cache of their own, so nothing that one has read is shown to the next. */
function SignedIn({ access, onEnded, children }: Props): ReactNode {
  // The client retries by itself, and the service may be on this machine while the browser is offline.
  const [cache] = useState(
    () => new QueryClient({ defaultOptions: { queries: { retry: false, networkMode: "always" } } }),
  );
  const [client] = useState(() => clientFor(undefined, fetchAs(holderOf(access), onEnded)));
  const caller = useQuery({ queryKey: ["caller"], queryFn: () => client.getCaller(), staleTime: "static" }, cache);
  // A renewed token has the role as it is now.
  const [firstToken] = useState(access.token);
  useEffect(() => {
    if (access.token !== firstToken) void caller.refetch();
  }, [access.token, firstToken, caller.refetch]);
  const session = useMemo(() => caller.data && sessionOf(client, caller.data), [client, caller.data]);
  if (!session) {
    return (
      <Container component="main" size="xs" py="xl">
        <Stack>
          <Loaded query={caller}>{() => null}</Loaded>
          {caller.isError && (
            <Button variant="default" onClick={signOutOrTell}>
              Sign out
            </Button>
          )}
        </Stack>
      </Container>
    );
  }
  return (
    <QueryClientProvider client={cache}>
      <SessionContext value={session}>{children}</SessionContext>
    </QueryClientProvider>
  );
}
