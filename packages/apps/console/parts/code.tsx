import { Alert, Button, Code, CopyButton, Group, Stack } from "@mantine/core";
import type { ReactNode } from "react";
import { Aside } from "./layout.tsx";

export function Json({ value }: { value: unknown }): ReactNode {
  return (
    <Code block className="name">
      {JSON.stringify(value, undefined, 2)}
    </Code>
  );
}

export function Secret({ value }: { value: string | undefined }): ReactNode {
  if (value === undefined) {
    return (
      <Alert color="yellow">It was made, but the answer with its secret was lost. Remove it and make another.</Alert>
    );
  }
  return (
    <Stack gap="xs">
      Copy this secret now. It is not shown again.
      <Copyable value={value} />
    </Stack>
  );
}

export function Copyable({ label, value }: { label?: string; value: string }): ReactNode {
  return (
    <Stack role="group" aria-label={label} gap={2}>
      <Aside>{label}</Aside>
      <Group gap="xs" wrap="nowrap">
        <Code block className="name" flex={1}>
          {value}
        </Code>
        <CopyButton value={value}>
          {({ copied, copy }) => (
            <Button variant="default" flex="none" onClick={copy}>
              {copied ? "Copied" : "Copy"}
            </Button>
          )}
        </CopyButton>
      </Group>
    </Stack>
  );
}
