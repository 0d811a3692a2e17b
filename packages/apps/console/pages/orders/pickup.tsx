import { Alert, Group } from "@mantine/core";
import type { ReactNode } from "react";
import type { BodyOf, QueryOf, Schemas } from "#apps/client";
import { useAll } from "../../api/reads.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { ChoiceField } from "../../forms/fields.tsx";
import { AddressFields } from "../../forms/set-up-fields.tsx";
import { type FieldProps, Within } from "../../forms/state.tsx";
import { Goods } from "../../parts/sku.tsx";
import { linesOf } from "./commands.tsx";

type Order = Schemas["Order"];

/** Nothing, unless the stock has a pickup point. */
export function PickupField({
  of,
  ...field
}: Partial<FieldProps> & { of: Pick<QueryOf<"findPickupPoints">, "stock" | "channel"> }): ReactNode {
  const points = useAll("findPickupPoints", [of], { enabled: (of.stock ?? of.channel) !== undefined }).data ?? [];
  const options = points.map(({ location, name = location }) => ({ value: location, label: name }));
  return options[0] && <ChoiceField name="pickupLocation" label="Pickup at" options={options} {...field} />;
}

/** A pickup that its store has rejected moves only when someone has asked the buyer. */
export function RejectedPickup({ order }: { order: Order }): ReactNode {
  const waiting = linesOf(order.goods ?? order.lines, ({ awaitsDecision, unrouted }) =>
    awaitsDecision ? unrouted : 0,
  );
  if (waiting.length === 0) return null;
  return (
    <Alert color="yellow" title="The store cannot find these. Ask the buyer what they would like">
      <Goods lines={waiting} />
      <Group gap={6} mt="xs">
        <FormDialog
          needs="routeOrder"
          label="Collect elsewhere"
          title={`Another store for order ${order.id}`}
          verb="Move the pickup"
          submit={(client, body: BodyOf<"routeOrder">, id) => client.routeOrder(order.id, { ...body, id })}
          done="The pickup is moved."
        >
          <PickupField of={{ stock: order.stock }} required />
        </FormDialog>
        <FormDialog
          needs="routeOrder"
          label="Ship instead"
          title={`Ship order ${order.id} instead`}
          verb="Route"
          initial={{ shipping: { type: "ship" }, destination: order.destination }}
          submit={(client, body: BodyOf<"routeOrder">, id) => client.routeOrder(order.id, { ...body, id })}
          done="The order is routed."
        >
          <Within name="destination">
            <AddressFields />
          </Within>
        </FormDialog>
      </Group>
    </Alert>
  );
}
