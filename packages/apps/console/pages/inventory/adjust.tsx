import type { ReactNode } from "react";
import type { BodyOf, Client, ResultOf, Schemas } from "#apps/client";
import { useItem, withName } from "../../api/items.ts";
import { useRead } from "../../api/reads.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { ChoiceField, NumberField, TextField } from "../../forms/fields.tsx";
import { ConditionField, LocationField } from "../../forms/set-up-fields.tsx";
import { change, quantity } from "../../parts/format.ts";
import { Columns } from "../../parts/layout.tsx";

const BOOKING = {
  needs: "adjust" as const,
  submit: (client: Client, body: BodyOf<"adjust">, id: string) => client.adjust({ ...body, id }),
  done: ({ entries }: ResultOf<"adjust">) =>
    `Booked ${entries.map((entry) => `${change(entry.quantity)} at ${entry.location}`).join(" and ") || "no change"}.`,
};

/** A location's provider may bring types of its own. */
function TypeField({ location, transfers = false }: { location: string; transfers?: boolean }): ReactNode {
  const types = useRead("listAdjustmentTypes", [location]).data?.items ?? [];
  const options = types.filter((type) => !!type.transfers === transfers).map(({ id, label }) => ({ value: id, label }));
  return (!transfers || options.length > 1) && <ChoiceField name="type" label="Type" options={options} required />;
}

export function AdjustDialog({ sku, location, onHand }: Schemas["Level"]): ReactNode {
  return (
    <FormDialog
      {...BOOKING}
      label="Adjust"
      title={`Adjust ${withName(sku, useItem(sku))} at ${location}`}
      about={`${quantity(onHand)} on hand. The type decides whether the quantity is added or taken away.`}
      initial={{ sku, location, type: "increase" }}
    >
      <Columns width={12}>
        <TypeField location={location} />
        <NumberField name="quantity" label="Quantity" required />
        <ConditionField placeholder="Not stated" />
      </Columns>
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}

export function MoveDialog({ sku, location, available }: Schemas["Level"]): ReactNode {
  return (
    <FormDialog
      {...BOOKING}
      label="Move"
      title={`Move ${withName(sku, useItem(sku))} from ${location}`}
      about={`${quantity(available)} available. Units that open orders need here cannot be moved.`}
      initial={{ sku, location, type: "move" }}
    >
      <Columns width={12}>
        <TypeField location={location} transfers />
        <LocationField name="to" label="To" required />
        <NumberField name="quantity" label="Quantity" required />
        <ConditionField placeholder="Any, sellable first" />
      </Columns>
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}
