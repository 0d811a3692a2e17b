import { Stack, Text } from "@mantine/core";
import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { FormDialog } from "../../forms/dialog.tsx";
import { CheckField, ChoiceField, NumberField, TextField, TimeField } from "../../forms/fields.tsx";
import { ListField } from "../../forms/list-field.tsx";
import { Given } from "../../forms/state.tsx";
import { quantity, total } from "../../parts/format.ts";
import { Columns } from "../../parts/layout.tsx";
import { address, ButtonTo } from "../../parts/links.tsx";
import { SkuText } from "../../parts/sku.tsx";
import { LinesField } from "../orders/commands.tsx";
import { LinesFromFile } from "./lines-from-file.tsx";
import { InboundLines } from "./new-inbound.tsx";

type Inbound = Schemas["Inbound"];
type Props = { inbound: Inbound };

export function InboundCommands({ inbound }: Props): ReactNode {
  const { status, from, dispatchedAt } = inbound;
  const isClosed = status === "closed";
  return (
    <>
      {(status === "open" || status === "in_transit") && <Close inbound={inbound} />}
      {!from && <SendBack inbound={inbound} />}
      {!isClosed && <Amend inbound={inbound} />}
      {(from ? status === "in_transit" : status === "open") && (
        <ButtonTo
          to={address("/floor", { inbound: inbound.id })}
          needs="receiveInbound"
          label="Receive by scanner"
          look="plain"
        />
      )}
      {!isClosed && (from && !dispatchedAt ? <Dispatch inbound={inbound} /> : <Receive inbound={inbound} />)}
    </>
  );
}

function Receive({ inbound }: Props): ReactNode {
  const toCome = inbound.lines.filter(({ open }) => open > 0);
  const skus = inbound.lines.map(({ sku }) => ({ value: sku, label: sku }));
  const lines = toCome.map(({ sku, open }) => ({ sku, accepted: open }));
  return (
    <FormDialog
      needs="receiveInbound"
      label="Receive"
      look={toCome.length > 0 ? "primary" : "plain"}
      isWide
      title={`Receive ${inbound.id} at ${inbound.to}`}
      about="Enter what has come, short or over. Rejected units are on hand and do not sell. Add a line for another batch."
      verb="Book the receipt"
      initial={{ lines: lines.length > 0 ? lines : [{}] }}
      submit={(client, body: BodyOf<"receiveInbound">, id) => client.receiveInbound(inbound.id, { ...body, id })}
      done="The receipt is booked."
    >
      <ListField name="lines" label="Lines" noun="line" blank={{}} isFramed>
        {() => (
          <Given<string> name="sku">
            {(sku) => (
              <Stack gap={6}>
                {sku === undefined ? (
                  <ChoiceField name="sku" label="SKU" options={skus} required />
                ) : (
                  <Text component="div" size="sm">
                    <SkuText sku={sku} />{" "}
                    <Text span inherit c="dimmed">
                      · {quantity(toCome.find((line) => line.sku === sku)?.open ?? 0)} to come
                    </Text>
                  </Text>
                )}
                <div className="receipt-line">
                  <NumberField name="accepted" label="Accepted" placeholder="0" />
                  <NumberField name="rejected" label="Rejected" placeholder="0" />
                  <TextField name="batch" label="Batch" />
                  <TimeField name="expiresAt" label="Expires" />
                </div>
              </Stack>
            )}
          </Given>
        )}
      </ListField>
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}

function Dispatch({ inbound }: Props): ReactNode {
  return (
    <FormDialog
      needs="dispatchInbound"
      label="Dispatch"
      look="primary"
      title={`Dispatch ${inbound.id}`}
      about={`Its goods leave ${inbound.from}, and are in transit until ${inbound.to} receives them. Their quantities can then no longer change.`}
      submit={(client, body: { note?: string }, id) => client.dispatchInbound(inbound.id, { ...body, id })}
      done="The goods are in transit."
    >
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}

function Amend({ inbound }: Props): ReactNode {
  const { expectedAt, supplier, reference, from, dispatchedAt } = inbound;
  const lines = dispatchedAt ? undefined : inbound.lines.map(({ sku, quantity }) => ({ sku, quantity }));

  /** An amendment leaves alone what it does not name, so what was taken out of the form is sent as nothing. */
  function amendmentOf(body: BodyOf<"amendInbound">): BodyOf<"amendInbound"> {
    const kept = new Set(body.lines?.map(({ sku }) => sku));
    const dropped = lines?.filter(({ sku }) => !kept.has(sku)).map(({ sku }) => ({ sku, quantity: 0 }));
    return {
      expectedAt: body.expectedAt,
      supplier: body.supplier ?? null,
      reference: body.reference ?? null,
      lines: dropped && [...(body.lines ?? []), ...dropped],
    };
  }

  return (
    <FormDialog
      needs="amendInbound"
      label="Amend"
      look="plain"
      title={`Amend ${inbound.id}`}
      about="A later date or a lower quantity can put preorders at risk."
      verb="Save"
      initial={{ expectedAt, supplier, reference, lines }}
      submit={(client, body: BodyOf<"amendInbound">, id) =>
        client.amendInbound(inbound.id, { ...amendmentOf(body), id })
      }
      done="The inbound is amended."
    >
      <Columns width={12}>
        <TimeField name="expectedAt" label="Expected" required />
        {!from && <TextField name="supplier" label="Supplier" />}
        <TextField name="reference" label="Reference" />
      </Columns>
      {lines && (
        <>
          <InboundLines description="The whole quantity, with what has already come" />
          <LinesFromFile />
        </>
      )}
    </FormDialog>
  );
}

function SendBack({ inbound }: Props): ReactNode {
  const lines = inbound.lines
    .map(({ sku, rejected, sentBack = 0 }) => ({ sku, quantity: total([rejected, -sentBack]) }))
    .filter((line) => line.quantity > 0);
  if (lines.length === 0) return null;
  return (
    <FormDialog
      needs="sendRejectsBack"
      label="Send rejects back"
      look="plain"
      title={`Send the rejected units of ${inbound.id} back`}
      verb="Send them back"
      initial={{ lines, replace: false }}
      submit={(client, body: BodyOf<"sendRejectsBack">, id) => client.sendRejectsBack(inbound.id, { ...body, id })}
      done="The rejected units are off the books."
    >
      <LinesField />
      {inbound.status !== "closed" && (
        <CheckField name="replace" label="The supplier will replace them" description="They are then expected again" />
      )}
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}

function Close({ inbound }: Props): ReactNode {
  const rests = [
    { value: "lost", label: "Lost" },
    { value: "returned", label: `Back at ${inbound.from}` },
  ];
  return (
    <FormDialog
      needs="closeInbound"
      label="Close"
      look="plain"
      title={`Close ${inbound.id}?`}
      about="What has come stays. The rest is no longer expected, and preorders that count on it are at risk."
      verb="Close it"
      isDestructive
      submit={(client, body: BodyOf<"closeInbound">, id) => client.closeInbound(inbound.id, { ...body, id })}
      done="The inbound is closed."
    >
      {inbound.dispatchedAt && <ChoiceField name="rest" label="The units in transit are" options={rests} required />}
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}
