import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { useItem, withName } from "../../api/items.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { ChoiceField, NumberField, TextField } from "../../forms/fields.tsx";
import { CONDITIONS, type Condition } from "../../parts/conditions.ts";
import { labelled } from "../../parts/filters.tsx";
import { quantity } from "../../parts/format.ts";
import { Card, Columns, Named } from "../../parts/layout.tsx";
import { Rows } from "../../parts/rows.tsx";
import { CountDialog } from "../inventory/count.tsx";

type Level = Schemas["Level"];

interface Held {
  level: Level;
  condition: Exclude<Condition, "sellable">;
}

const ABOUT: Record<Held["condition"], string> = {
  inspection: "Waits for someone to look at it",
  damaged: "To repair, send back or write off",
  missing: "Was not found for an order. A count settles it",
};

/** Nothing, unless some units are in a condition that does not sell. */
export function Conditions({ levels }: { levels: Level[] }): ReactNode {
  const conditions = Object.keys(ABOUT) as Held["condition"][];
  const held = levels.flatMap((level) =>
    conditions.flatMap((condition) => (level[condition] > 0 ? { level, condition } : [])),
  );
  if (held.length === 0) return null;
  return (
    <Card title="Not for sale" about="These units are part of on hand.">
      <Rows
        items={held}
        keyOf={({ level, condition }) => `${condition} ${level.location}`}
        columns={[
          {
            title: "Condition",
            cell: ({ condition }) => <Named name={CONDITIONS[condition]} aside={ABOUT[condition]} />,
          },
          { title: "Location", cell: ({ level }) => level.location },
          { title: "Quantity", kind: "number", cell: ({ level, condition }) => quantity(level[condition]) },
        ]}
        actions={({ level, condition }) => (
          <>
            <ConditionDialog level={level} from={condition} />
            {condition === "missing" ? (
              <CountDialog label="Count" counts={[{ sku: level.sku, location: level.location }]} />
            ) : (
              <WriteOff level={level} condition={condition} />
            )}
          </>
        )}
      />
    </Card>
  );
}

export function ConditionDialog({ level, from }: { level: Level; from: Condition }): ReactNode {
  const { sku, location } = level;
  const isSellable = from === "sellable";
  const options = labelled(CONDITIONS).filter(({ value }) => value !== "missing" && value !== from);
  return (
    <FormDialog
      needs="changeCondition"
      label={isSellable ? "Take off sale" : "Change condition"}
      title={`Condition of ${withName(sku, useItem(sku))} at ${location}`}
      about={
        isSellable
          ? "The units stay on hand and stop selling, even if orders count on them."
          : `${CONDITIONS[from]}: ${quantity(level[from])}.`
      }
      verb="Book it"
      initial={{ sku, location, from, ...(isSellable ? { to: "damaged" } : { to: "sellable", quantity: level[from] }) }}
      submit={(client, body: BodyOf<"changeCondition">, id) => client.changeCondition({ ...body, id })}
      done="The condition is changed."
    >
      <Columns width={9}>
        <NumberField name="quantity" label="Quantity" required />
        <ChoiceField name="to" label="They are now" options={options} required />
        <TextField name="batch" label="Batch" placeholder="Any" />
      </Columns>
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}

function WriteOff({ level, condition }: { level: Level; condition: "inspection" | "damaged" }): ReactNode {
  const { sku, location } = level;
  return (
    <FormDialog
      needs="adjust"
      label="Write off"
      title={`Write off ${withName(sku, useItem(sku))} at ${location}`}
      about={`${CONDITIONS[condition]}: ${quantity(level[condition])}. What is written off leaves on hand.`}
      isDestructive
      initial={{ sku, location, condition, type: "decrease", quantity: level[condition] }}
      submit={(client, body: BodyOf<"adjust">, id) => client.adjust({ ...body, id })}
      done="The units are written off."
    >
      <NumberField name="quantity" label="Quantity" required />
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}
