import { Button, Group, Modal, Stack, Text } from "@mantine/core";
import type { ReactNode } from "react";
import { Link } from "react-router";
import { signOutOrTell } from "./account.tsx";
import { AGAIN } from "./provider.ts";

// Without it, Escape would close the dialog underneath, with all that was typed into it.
const KEEPS_ESCAPE = { "data-mantine-stop-propagation": true };

/** Covers the page, which keeps what was entered. */
export function Ended({ why }: { why: string }): ReactNode {
  return (
    <Modal
      opened
      centered
      title="Sign in again to go on"
      onClose={() => {}}
      withCloseButton={false}
      zIndex={1000}
      overlayProps={{ blur: 6, onMouseDown: (event) => event.preventDefault() }}
      styles={{ title: { fontWeight: 650 } }}
      attributes={{ content: KEEPS_ESCAPE }}
    >
      <Stack>
        <Text size="sm">{why}</Text>
        <Text size="sm">A new tab opens for that. This one keeps what you have entered, and then carries on.</Text>
        <Group justify="end">
          <Button variant="default" onClick={signOutOrTell} {...KEEPS_ESCAPE}>
            Sign out
          </Button>
          <Button component={Link} to={AGAIN} target="_blank" data-autofocus {...KEEPS_ESCAPE}>
            Sign in again
          </Button>
        </Group>
      </Stack>
    </Modal>
  );
}
