import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { useAll } from "../../api/reads.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { ChoiceField, SuggestedField, TextField } from "../../forms/fields.tsx";
import { LocationField } from "../../forms/set-up-fields.tsx";
import { useValue } from "../../forms/state.tsx";
import { Action } from "../../parts/action.tsx";
import { time } from "../../parts/format.ts";
import { EFFECTS } from "../setup/order-states.tsx";
import { useLocationsOf } from "./commands.tsx";

type Order = Schemas["Order"];

const DURATIONS = [
  { value: "900", label: "15 minutes" },
  { value: "3600", label: "An hour" },
  { value: "14400", label: "4 hours" },
  { value: "86400", label: "A day" },
  { value: "259200", label: "3 days" },
  { value: "604800", label: "A week" },
];

export function HoldCommands({ order: { id: orderId, status, hold } }: { order: Order }): ReactNode {
  if (status !== "held" || !hold) return null;
  const secondsLeft = (Date.parse(hold.expiresAt) - Date.now()) / 1000;
  const longer = DURATIONS.filter(({ value }) => Number(value) > secondsLeft);
  return (
    <>
      <Action
        needs="confirmOrder"
        label="Confirm"
        look="plain"
        run={(client) => client.confirmOrder(orderId)}
        done="The hold is confirmed."
      />
      {longer[0] && (
        <FormDialog
          needs="extendHold"
          label="Extend hold"
          look="plain"
          title={`Extend the hold of order ${orderId}`}
          about={`It ends on ${time(hold.expiresAt)}. Its units stay reserved throughout.`}
          verb="Extend"
          initial={{ expiresInSeconds: Number(longer[0].value) }}
          submit={(client, body: BodyOf<"extendHold">, id) => client.extendHold(orderId, { ...body, id })}
          done={(order) => `The hold now ends on ${order.hold && time(order.hold.expiresAt)}.`}
        >
          <ChoiceField name="expiresInSeconds" label="From now, keep it for" options={longer} parse={Number} required />
        </FormDialog>
      )}
    </>
  );
}

export function StateDialog({ order }: { order: Order }): ReactNode {
  return (
    <FormDialog
      needs="transitionOrder"
      label="Set state"
      title={`State of order ${order.id}`}
      about={order.state && `It is now “${order.state}”.`}
      submit={(client, body: BodyOf<"transitionOrder">, id) => client.transitionOrder(order.id, { ...body, id })}
      done={({ state }) => `The order is now “${state}”.`}
    >
      <StateField />
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}

function StateField(): ReactNode {
  const states = useAll("listOrderStates", []).data;
  const [state] = useValue<string>("state");
  const effect = states?.find(({ name }) => name.toLowerCase() === state?.toLowerCase())?.effect;
  const description = effect ? EFFECTS[effect] : states && state && "It has no effect, and is only noted on the order";
  const options = states?.map(({ name }) => name) ?? [];
  return <SuggestedField name="state" label="State" description={description} options={options} required />;
}

export function AcknowledgeDialog({ order }: { order: Order }): ReactNode {
  const among = useLocationsOf(order);
  if (order.status !== "open" && order.status !== "held") return null;
  return (
    <FormDialog
      needs="acknowledgeOrder"
      label="Acknowledge"
      title={`Acknowledge order ${order.id}`}
      about="Says that a location's own system has booked the order. Its next count then covers these units, so they are not deducted twice."
      initial={{ location: order.fulfillments.find(({ leftAt }) => !leftAt)?.location }}
      submit={(client, body: BodyOf<"acknowledgeOrder">, id) => client.acknowledgeOrder(order.id, { ...body, id })}
      done="The order is acknowledged."
    >
      <LocationField among={among} required />
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}
