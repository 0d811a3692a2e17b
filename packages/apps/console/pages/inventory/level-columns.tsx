import { Badge } from "@mantine/core";
import type { ReactNode } from "react";
import type { Schemas } from "#apps/client";
import { quantity } from "../../parts/format.ts";
import { Aside } from "../../parts/layout.tsx";
import type { Column } from "../../parts/rows.tsx";
import { AdjustDialog, MoveDialog } from "./adjust.tsx";
import { CountDialog } from "./count.tsx";

export const ON_HAND: Column<Schemas["Level"]> = {
  title: "On hand",
  kind: "number",
  cell: ({ onHand }) => quantity(onHand),
};

export const levelColumns: Column<Schemas["Level"]>[] = [
  ON_HAND,
  { title: "Blocked", kind: "number", cell: ({ blocked }) => quantity(blocked) },
  {
    title: "Bound",
    kind: "number",
    cell: ({ bound, awaitingCount }) => (
      <>
        {quantity(bound)}
        <Aside>{awaitingCount > 0 && `${quantity(awaitingCount)} awaiting a count`}</Aside>
      </>
    ),
  },
  {
    title: "Available",
    kind: "number",
    cell: ({ available, inStock }) => (
      <>
        <b>{quantity(available)}</b>
        {!inStock && (
          <div>
            <Badge color="red">Marked out of stock</Badge>
          </div>
        )}
      </>
    ),
  },
  { title: "Incoming", kind: "number", cell: ({ incoming }) => quantity(incoming) },
];

export function levelActions(level: Schemas["Level"]): ReactNode {
  return (
    <>
      <CountDialog label="Count" counts={[{ sku: level.sku, location: level.location }]} />
      <AdjustDialog {...level} />
      <MoveDialog {...level} />
    </>
  );
}
