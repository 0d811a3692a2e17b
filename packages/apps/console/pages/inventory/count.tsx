import type { ReactNode } from "react";
import type { BodyOf } from "#apps/client";
import { FormDialog } from "../../forms/dialog.tsx";
import { ChoiceField, NumberField, TextField, YES_OR_NO } from "../../forms/fields.tsx";
import { ListField } from "../../forms/list-field.tsx";
import { ConditionField, LocationField, SkuField } from "../../forms/set-up-fields.tsx";
import type { Offer } from "../../parts/action.tsx";
import { Columns } from "../../parts/layout.tsx";

type Row = Partial<BodyOf<"count">["counts"][number]>;

export function CountDialog({ counts, ...offer }: Omit<Offer, "needs"> & { counts: Row[] }): ReactNode {
  return (
    <FormDialog
      {...offer}
      needs="count"
      title="Count goods"
      about="Enter what is there, in all or in one condition. The difference goes into the ledger."
      verb="Book the count"
      isWide
      initial={{ counts }}
      submit={(client, body: BodyOf<"count">, id) => client.count({ ...body, id })}
      done={({ created, updated, unchanged }) => `Counted: ${created} new, ${updated} changed, ${unchanged} the same.`}
    >
      <ListField<Row> name="counts" label="Counts" noun="row" blank={(rows) => ({ location: rows.at(-1)?.location })}>
        {() => (
          <Columns width={7}>
            <SkuField />
            <LocationField required />
            <NumberField name="quantity" label="Quantity" required />
            <ConditionField placeholder="All on hand" />
            <ChoiceField name="inStock" label="In stock" placeholder="As it is" {...YES_OR_NO} />
          </Columns>
        )}
      </ListField>
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}
