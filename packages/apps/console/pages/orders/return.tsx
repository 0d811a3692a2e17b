import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { FormDialog } from "../../forms/dialog.tsx";
import { CheckField, ChoiceField, TextField } from "../../forms/fields.tsx";
import { ConditionField, LocationField } from "../../forms/set-up-fields.tsx";
import { useValue } from "../../forms/state.tsx";
import { joined, total } from "../../parts/format.ts";
import { choicesOf, LinesField } from "./commands.tsx";

type Order = Schemas["Order"];
type Body = BodyOf<"returnGoods">;

function stillOut({ shipped, returned }: { shipped: number; returned: number }): number {
  return total([shipped, -returned]);
}

function batchesSent({ fulfillments }: Order, sku: string): string[] {
  const lots = fulfillments.flatMap(({ lines }) => lines.flatMap((line) => (line.sku === sku && line.lots) || []));
  return [...new Set(lots.flatMap(({ batch }) => batch ?? []))];
}

/** Goods that do not go back on hand have no place and no condition. */
function bodyOf({ lines, location, ...rest }: Body): Body {
  return rest.restock
    ? { ...rest, lines, location }
    : { ...rest, lines: lines.map(({ condition: _, ...line }) => line) };
}

export function ReturnDialog({ order }: { order: Order }): ReactNode {
  const choices = choicesOf(order, stillOut);
  if (choices.whole.length === 0) return null;
  return (
    <FormDialog
      needs="returnGoods"
      label="Return"
      look="plain"
      title={`Take back goods of order ${order.id}`}
      verb="Book the return"
      isWide
      initial={{ lines: choices.whole, restock: true }}
      submit={(client, body: Body, id) => client.returnGoods(order.id, { ...bodyOf(body), id })}
      done="The return is booked."
    >
      <ReturnFields order={order} />
    </FormDialog>
  );
}

function ReturnFields({ order }: { order: Order }): ReactNode {
  const [restock] = useValue<boolean>("restock");
  const hasBatches = order.fulfillments.some(({ lines }) => lines.some(({ lots }) => lots?.some(({ batch }) => batch)));
  return (
    <>
      <LinesField {...choicesOf(order, stillOut)} splits>
        {(label, sku) => (
          <>
            {restock && <ConditionField label={`Condition of ${label}`} hidesLabel byDefault="sellable" />}
            {hasBatches && <BatchField label={`Batch of ${label}`} batches={batchesSent(order, sku)} />}
          </>
        )}
      </LinesField>
      <CheckField name="restock" label="Put them back on hand" description="Only sellable ones go on sale again" />
      {restock && <LocationField placeholder="Where they came from" />}
      <TextField name="note" label="Note" />
    </>
  );
}

function BatchField({ label, batches }: { label: string; batches: string[] }): ReactNode {
  // An empty cell keeps the columns of all lines level.
  if (batches.length === 0) return <span />;
  const options = batches.map((batch) => ({ value: batch, label: batch }));
  return <ChoiceField name="batch" label={label} hidesLabel placeholder="Any batch" options={options} />;
}

export function ReplaceDialog({ order }: { order: Order }): ReactNode {
  const choices = choicesOf(order, stillOut);
  const parcels = order.fulfillments
    .filter(({ leftAt }) => leftAt)
    .map(({ id, location, tracking }) => ({ value: id, label: joined([`${id}, from ${location}`, tracking?.code]) }));
  if (choices.whole.length === 0) return null;
  return (
    <FormDialog
      needs="replaceGoods"
      label="Replace"
      look="plain"
      title={`Replace lost goods of order ${order.id}`}
      about="These units are reserved again, to be shipped on the same order. The lost ones do not come back on hand."
      verb="Reserve the replacement"
      initial={{ lines: choices.whole }}
      submit={(client, body: BodyOf<"replaceGoods">, id) => client.replaceGoods(order.id, { ...body, id })}
      done="The replacement is reserved."
    >
      <LinesField {...choices} />
      {parcels.length > 1 && (
        <ChoiceField name="fulfillmentId" label="Lost parcel" placeholder="The latest" options={parcels} />
      )}
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}
