import type { ReactNode } from "react";
import { type BodyOf, type Client, Problem, type Schemas } from "#apps/client";
import { FormDialog } from "../../forms/dialog.tsx";
import { TextField } from "../../forms/fields.tsx";
import { invalid } from "../../forms/form.tsx";
import { total } from "../../parts/format.ts";
import { linesOf, NewLinesField } from "./commands.tsx";

type Order = Schemas["Order"];
type Line = BodyOf<"amendOrder">["lines"][number];

interface Values {
  lines?: Line[];
  note?: string;
  /** The lines as they were when the dialog opened. */
  before: Line[];
}

/** Only what the form has changed is sent, so that a line which was cancelled meanwhile is not ordered again. */
async function amend(
  client: Client,
  orderId: string,
  { lines = [], before, note }: Values,
  id: string,
): Promise<Order> {
  const of = (some: Line[], sku: string): Line[] => some.filter((line) => line.sku.toUpperCase() === sku.toUpperCase());
  const unitsOf = (some: Line[], sku: string): number => total(of(some, sku).map(({ quantity }) => quantity));
  const takenOut = before.filter(({ sku }) => of(lines, sku).length === 0).map(({ sku }) => ({ sku, quantity: 0 }));
  const changed = [...lines, ...takenOut].filter(({ sku }) => unitsOf(lines, sku) !== unitsOf(before, sku));
  if (changed.length === 0) throw invalid("", "Nothing has been changed.");
  try {
    return await client.amendOrder(orderId, { id, lines: changed, note });
  } catch (error) {
    for (const fault of error instanceof Problem ? error.errors : []) {
      const line = changed[Number(/^lines\[(\d+)/.exec(fault.path)?.[1])];
      if (line) fault.path = lines.includes(line) ? fault.path.replace(/\d+/, `${lines.indexOf(line)}`) : line.sku;
    }
    throw error;
  }
}

export function AmendDialog({ order }: { order: Order }): ReactNode {
  if (order.status !== "open" && order.status !== "held" && order.effect !== "deduct") return null;
  const lines = linesOf(order.lines, ({ quantity, cancelled, returned }) => total([quantity, -cancelled, -returned]));
  return (
    <FormDialog
      needs="amendOrder"
      label="Amend"
      title={`Amend order ${order.id}`}
      about="Give what the buyer is to end up with, shipped units included. Only the difference is reserved or released."
      initial={{ lines, before: lines }}
      submit={(client, values: Values, id) => amend(client, order.id, values, id)}
      done="The order is amended."
    >
      <NewLinesField />
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}
