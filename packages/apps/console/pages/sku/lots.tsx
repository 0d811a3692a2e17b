import { Badge } from "@mantine/core";
import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { usePages } from "../../api/pages.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { NumberField, TextField, TimeField } from "../../forms/fields.tsx";
import { LocationField, ShelfField } from "../../forms/set-up-fields.tsx";
import { Given } from "../../forms/state.tsx";
import { CONDITIONS } from "../../parts/conditions.ts";
import { quantity, time } from "../../parts/format.ts";
import { Card, Columns } from "../../parts/layout.tsx";
import { PagedRows } from "../../parts/rows.tsx";
import { TraceBatch } from "./trace.tsx";

type Lot = Schemas["Lot"];

function whyNotSold({ condition = "sellable", effectiveTraits, expiresAt }: Lot): string {
  if (condition !== "sellable") return CONDITIONS[condition];
  if (!effectiveTraits.PICKABLE) return "Not pickable";
  if (!effectiveTraits.ACCESSIBLE) return "Not accessible";
  return expiresAt && Date.parse(expiresAt) <= Date.now() ? "Expired" : "No longer on sale";
}

export function Lots({ sku }: { sku: string }): ReactNode {
  const receive = (
    <FormDialog
      needs="createLot"
      label="Receive a lot"
      title={`Receive a lot of ${sku}`}
      verb="Receive"
      initial={{ sku }}
      submit={(client, body: BodyOf<"createLot">, id) => client.createLot({ ...body, id })}
      done="The lot is booked in."
    >
      <LocationField required />
      <Given<string> name="location">{(location) => <LotFields location={location} />}</Given>
    </FormDialog>
  );
  return (
    <Card
      title="Lots"
      actions={
        <>
          <TraceBatch sku={sku} />
          {receive}
        </>
      }
    >
      <PagedRows
        pages={usePages("listLots", { sku, limit: 10 })}
        keyOf={({ id }) => id}
        empty="There are no lots."
        columns={[
          { title: "Location", cell: ({ location }) => location },
          { title: "Batch", cell: ({ batch }) => batch },
          { title: "Expires", cell: ({ expiresAt }) => expiresAt && time(expiresAt) },
          { title: "Shelf", cell: ({ storageLocation }) => storageLocation },
          {
            title: "Status",
            cell: (lot) => (lot.canSell ? <Badge>Sells</Badge> : <Badge color="red">{whyNotSold(lot)}</Badge>),
          },
          { title: "Quantity", kind: "number", cell: (lot) => quantity(lot.quantity) },
        ]}
        actions={(lot) => (
          <>
            <ShelveLot lot={lot} />
            <EditLot lot={lot} />
          </>
        )}
      />
    </Card>
  );
}

function editable({ version, quantity, batch, expiresAt, storageLocation }: Lot): BodyOf<"updateLot"> {
  return { version, quantity, batch, expiresAt, storageLocation };
}

function EditLot({ lot }: { lot: Lot }): ReactNode {
  // In a patch, only null takes a value away.
  const cleared = { batch: null, expiresAt: null, storageLocation: null };
  return (
    <FormDialog
      needs="updateLot"
      label="Edit"
      title={`Lot of ${lot.sku} at ${lot.location}`}
      verb="Save"
      initial={editable(lot)}
      latest={(client) => client.getLot(lot.id).then(editable)}
      submit={(client, body: BodyOf<"updateLot">) => client.updateLot(lot.id, { ...cleared, ...body })}
      done="The lot is saved."
    >
      <LotFields location={lot.location} />
    </FormDialog>
  );
}

function ShelveLot({ lot }: { lot: Lot }): ReactNode {
  return (
    <FormDialog
      needs="shelveLot"
      label="Shelve"
      title={`Put ${lot.sku} on another shelf at ${lot.location}`}
      initial={{ quantity: lot.quantity }}
      submit={(client, body: BodyOf<"shelveLot">, id) => client.shelveLot(lot.id, { ...body, id })}
      done={({ to }) => `The goods are on ${to.storageLocation}.`}
    >
      <Columns width={14}>
        <ShelfField location={lot.location} required />
        <NumberField name="quantity" label="Quantity" required />
      </Columns>
    </FormDialog>
  );
}

function LotFields({ location }: { location?: string }): ReactNode {
  return (
    <Columns width={14}>
      <NumberField name="quantity" label="Quantity" required />
      <TextField name="batch" label="Batch" />
      <TimeField name="expiresAt" label="Expires" />
      <ShelfField location={location} />
    </Columns>
  );
}
