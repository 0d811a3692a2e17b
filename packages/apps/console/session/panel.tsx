import { Center, Paper, Stack, Title } from "@mantine/core";
import type { ReactNode } from "react";
import { Logo } from "../parts/logo.tsx";

/** A page for someone who is not in the console yet. */
export function Panel({ title, children }: { title: string; children: ReactNode }): ReactNode {
  return (
    <Center component="main" mih="90dvh" p="md">
      <title>{`${title} · Stockyard`}</title>
      <Paper withBorder shadow="sm" p="xl" w={420}>
        <Stack>
          <Logo />
          <Title order={1}>{title}</Title>
          {children}
        </Stack>
      </Paper>
    </Center>
  );
}
