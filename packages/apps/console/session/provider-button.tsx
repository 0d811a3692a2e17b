import { Button } from "@mantine/core";
import { type ReactNode, useState } from "react";
import { Failure, messageOf } from "../parts/states.tsx";
import { leaveForProvider } from "./provider.ts";

interface Props {
  page: string;
  otherAccount?: boolean;
  children: string;
}

export function ProviderButton({ page, otherAccount, children }: Props): ReactNode {
  const [error, setError] = useState<string>();
  const [isAsking, setIsAsking] = useState(false);
  async function leave(): Promise<void> {
    setIsAsking(true);
    await leaveForProvider(page, { otherAccount }).catch((refusal) => setError(messageOf(refusal)));
    setIsAsking(false);
  }
  return (
    <>
      {error && <Failure>{error}</Failure>}
      <Button variant={otherAccount ? "default" : "filled"} loading={isAsking} onClick={leave}>
        {children}
      </Button>
    </>
  );
}
