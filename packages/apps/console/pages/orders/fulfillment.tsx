import { Group } from "@mantine/core";
import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { FormDialog } from "../../forms/dialog.tsx";
import { TextField } from "../../forms/fields.tsx";
import { AddressFields } from "../../forms/set-up-fields.tsx";
import { Within } from "../../forms/state.tsx";
import { Action } from "../../parts/action.tsx";
import { addressLine, joined, quantity, time, words } from "../../parts/format.ts";
import { Aside, Card, Columns, Facts } from "../../parts/layout.tsx";
import { Rows } from "../../parts/rows.tsx";
import { SkuLink } from "../../parts/sku.tsx";
import { Status } from "../../parts/status.tsx";
import { LinesField, TrackingFields } from "./commands.tsx";

interface Props {
  orderId: string;
  fulfillment: Schemas["Fulfillment"];
}

export function Fulfillment({ orderId, fulfillment }: Props): ReactNode {
  const { id, location, status, lines, history, tracking, events, recipient, destination } = fulfillment;
  const lastEvent = events?.at(-1);
  return (
    <Card title={`From ${location}`} about={`Fulfillment ${id}`} actions={<Status of={status} />}>
      <Rows
        items={lines}
        empty="It has no lines."
        columns={[
          {
            title: "SKU",
            cell: ({ sku, lots = [], returned, replaced }) => (
              <>
                <SkuLink sku={sku} />
                <Aside>
                  {joined([
                    ...lots.map((lot) => lot.batch && `${quantity(lot.quantity)} of batch ${lot.batch}`),
                    !!returned && `${quantity(returned)} returned`,
                    !!replaced && `${quantity(replaced)} lost and replaced`,
                  ])}
                </Aside>
              </>
            ),
          },
          { title: "Quantity", kind: "number", cell: (line) => quantity(line.quantity) },
        ]}
      />
      <Facts
        of={{
          ...Object.fromEntries(history.slice(-3).map((step) => [words(step.status), time(step.at)])),
          To: joined([recipient?.name, addressLine(destination)], ", "),
          Tracking: joined([tracking?.code, tracking?.url]),
          "Carrier's last word": joined([lastEvent?.status, lastEvent?.description]),
        }}
      />
      <Steps orderId={orderId} fulfillment={fulfillment} />
    </Card>
  );
}

function Steps({ orderId, fulfillment }: Props): ReactNode {
  const { id, location, status, tracking, shipping } = fulfillment;
  const isWaiting = status === "unpacked" || status === "packed";
  const isPickup = shipping?.type === "pickup";
  const step = (label: string, next: typeof status): ReactNode => (
    <Action
      needs="updateFulfillment"
      label={label}
      run={(client) => client.updateFulfillment(orderId, id, { status: next })}
      done={`From ${location}: ${words(next).toLowerCase()}.`}
    />
  );
  if (status === "delivered") return null;
  return (
    <Group gap={6} justify="end">
      <EditDetails orderId={orderId} fulfillment={fulfillment} />
      {!fulfillment.leftAt && <Reject orderId={orderId} fulfillment={fulfillment} />}
      {isWaiting && (status === "unpacked" ? step("Pack", "packed") : step("Unpack", "unpacked"))}
      {isPickup && (isWaiting || status === "dispatched") && step("Ready for pickup", "ready_for_pickup")}
      {!isWaiting && step(isPickup ? "Picked up" : "Delivered", "delivered")}
      {isWaiting && (
        <FormDialog
          needs="updateFulfillment"
          label="Dispatch"
          look="smallPrimary"
          title={`Dispatch from ${location}`}
          about="The goods leave the books. This cannot be undone, except by a return."
          initial={{ tracking }}
          submit={(client, body: BodyOf<"updateFulfillment">, commandId) =>
            client.updateFulfillment(orderId, id, { ...body, id: commandId, status: "dispatched" })
          }
          done={`From ${location}: dispatched.`}
        >
          <TrackingFields />
        </FormDialog>
      )}
    </Group>
  );
}

function EditDetails({ orderId, fulfillment }: Props): ReactNode {
  const { id, location, leftAt, recipient, destination, tracking } = fulfillment;
  return (
    <FormDialog
      needs="updateFulfillment"
      label="Edit"
      title={`Parcel from ${location}`}
      verb="Save"
      initial={leftAt ? { tracking } : { recipient, destination, tracking }}
      submit={(client, body: BodyOf<"updateFulfillment">, commandId) =>
        client.updateFulfillment(orderId, id, { ...body, id: commandId })
      }
      done="The details are saved."
    >
      {!leftAt && (
        <>
          <Within name="recipient">
            <Columns width={9}>
              <TextField name="name" label="Recipient" />
              <TextField name="email" label="Email" />
              <TextField name="phone" label="Phone" />
            </Columns>
          </Within>
          <Within name="destination">
            <AddressFields />
          </Within>
        </>
      )}
      <TrackingFields />
    </FormDialog>
  );
}

function Reject({ orderId, fulfillment: { id, location, lines, shipping } }: Props): ReactNode {
  const next = shipping?.type === "pickup" ? "wait until you have asked the buyer" : "are routed elsewhere";
  return (
    <FormDialog
      needs="rejectFulfillment"
      label="Not found"
      title={`What ${location} cannot find`}
      about={`Leave in the list only what is not there. Those units stay reserved and ${next}. At ${location} they stop selling until they are counted.`}
      verb="Reject these units"
      isDestructive
      initial={{ lines: lines.map(({ sku, quantity }) => ({ sku, quantity })) }}
      submit={(client, body: BodyOf<"rejectFulfillment">, commandId) =>
        client.rejectFulfillment(orderId, id, { ...body, id: commandId })
      }
      done="The units are rejected."
    >
      <LinesField />
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}
