import { Anchor, Text } from "@mantine/core";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { Link, useNavigate } from "react-router";
import { Failure, Loading, messageOf } from "../parts/states.tsx";
import { Panel } from "./panel.tsx";
import { AGAIN, ARRIVAL, arrive, leaveForProvider, wantedPage } from "./provider.ts";
import { ProviderButton } from "./provider-button.tsx";

/** Where the provider sends a person back to. */
export function Arrival(): ReactNode {
  const navigate = useNavigate();
  const [page] = useState(wantedPage);
  const [isBack, setIsBack] = useState(false);
  const error = useOnce(async () => {
    const callbackUrl = location.href;
    // The code stays out of the history.
    navigate(ARRIVAL, { replace: true });
    await arrive(callbackUrl);
    if (page !== AGAIN) return navigate(page, { replace: true });
    setIsBack(true);
    close();
  });
  if (!isBack) return <OnTheWay page={page} error={error} />;
  return (
    <Panel title="You are signed in again">
      <Text>Close this tab, and go on where you were.</Text>
    </Panel>
  );
}

/** Signs in from a tab of its own, so that the one with the person's work stays as it is. */
export function Again(): ReactNode {
  return <OnTheWay page={AGAIN} error={useOnce(() => leaveForProvider(AGAIN))} />;
}

function OnTheWay({ page, error }: { page: string; error?: string }): ReactNode {
  if (error === undefined) {
    return (
      <Panel title="Signing in">
        <Loading />
      </Panel>
    );
  }
  return (
    <Panel title="You are not signed in">
      <Failure>{error}</Failure>
      <ProviderButton page={page}>Try again</ProviderButton>
      <ProviderButton page={page} otherAccount>
        Use another account
      </ProviderButton>
      <Anchor component={Link} to="/" size="sm">
        Back to the console
      </Anchor>
    </Panel>
  );
}

/** Gives the message if `work` fails. A code can be redeemed once, and React may run an effect twice. */
function useOnce(work: () => Promise<void>): string | undefined {
  const hasRun = useRef(false);
  const [error, setError] = useState<string>();
  useEffect(() => {
    if (!hasRun.current) work().catch((refusal) => setError(messageOf(refusal)));
    hasRun.current = true;
  });
  return error;
}
