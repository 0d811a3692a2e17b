import { Drawer, Stack } from "@mantine/core";
import type { ReactNode } from "react";

/** A dialog at the bottom of the screen, where a thumb reaches it. */
export function Sheet({
  title,
  onClose,
  children,
}: {
  title: string;
  onClose(): void;
  children: ReactNode;
}): ReactNode {
  return (
    <Drawer
      opened
      position="bottom"
      title={title}
      onClose={onClose}
      closeButtonProps={{ "aria-label": "Close", size: "xl" }}
      classNames={{ content: "floor-sheet", title: "name" }}
      styles={{ title: { fontWeight: 650 } }}
    >
      <Stack gap="sm">{children}</Stack>
    </Drawer>
  );
}
