import { Alert, Button, Code, Divider, PasswordInput, Stack, Text } from "@mantine/core";
import { type ReactNode, type SyntheticEvent, useEffect, useState } from "react";
import { useLocation } from "react-router";
import { clientFor } from "../api/session.ts";
import { messageOf } from "../parts/states.tsx";
import { Panel } from "./panel.tsx";
import { anyone } from "./provider.ts";
import { ProviderButton } from "./provider-button.tsx";
import { setAccess } from "./token-store.ts";

export function SignIn({ notice, onSignIn }: { notice?: string; onSignIn(): void }): ReactNode {
  const { pathname, search } = useLocation();
  const [hasProvider, setHasProvider] = useState(false);
  useEffect(() => {
    // If that cannot be learnt, the button is there, and says what is wrong when it is pressed.
    anyone.getSignIn().then(
      (answer) => setHasProvider(answer.hasProvider),
      () => setHasProvider(true),
    );
  }, []);
  return (
    <Panel title="Sign in">
      {notice && <Alert color="yellow">{notice}</Alert>}
      {hasProvider && (
        <>
          <ProviderButton page={pathname + search}>Sign in with your account</ProviderButton>
          <Divider label="or with a token" />
        </>
      )}
      <TokenForm isOnlyWay={!hasProvider} onSignIn={onSignIn} />
    </Panel>
  );
}

function TokenForm({ isOnlyWay, onSignIn }: { isOnlyWay: boolean; onSignIn(): void }): ReactNode {
  const [typed, setTyped] = useState("");
  const [error, setError] = useState<string>();
  const [isChecking, setIsChecking] = useState(false);

  async function signIn(event: SyntheticEvent): Promise<void> {
    event.preventDefault();
    const token = typed.trim().replace(/^bearer +/i, "");
    if (!/^[!-~]+$/.test(token)) return setError("Paste a token. It has no spaces or accented letters.");
    setIsChecking(true);
    try {
      await clientFor(token).getCaller();
      onSignIn();
      setAccess({ token });
    } catch (refusal) {
      setError(messageOf(refusal));
    }
    setIsChecking(false);
  }

  return (
    <form onSubmit={signIn}>
      <Stack>
        <PasswordInput
          label="Token"
          autoComplete="current-password"
          autoFocus
          value={typed}
          error={error}
          errorProps={{ role: "alert" }}
          onChange={(event) => setTyped(event.target.value)}
        />
        <Button type="submit" variant={isOnlyWay ? "filled" : "default"} loading={isChecking}>
          Sign in
        </Button>
        {isOnlyWay && (
          <Text size="sm" c="dimmed">
            <Code>npm start</Code> prints the admin token. A deployed stack keeps it in Secrets Manager.
          </Text>
        )}
      </Stack>
    </form>
  );
}
