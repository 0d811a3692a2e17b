import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { useAll } from "../../api/reads.ts";
import { Removal } from "../../forms/dialog.tsx";
import { Editor } from "../../forms/editor.tsx";
import { ChoiceField } from "../../forms/fields.tsx";
import { labelled } from "../../parts/filters.tsx";
import { Card, Page } from "../../parts/layout.tsx";
import { LoadedRows } from "../../parts/rows.tsx";

type OrderState = Schemas["OrderState"];

export const EFFECTS: Record<OrderState["effect"], string> = {
  withhold: "Keeps the units reserved",
  release: "Cancels all that is open",
  deduct: "Ships all that is open",
};

export function OrderStates(): ReactNode {
  return (
    <Page
      title="Order states"
      about="Your shop's own words for where an order stands, and what entering each does to its units."
      actions={<StateEditor />}
    >
      <Card>
        <LoadedRows
          query={useAll("listOrderStates", [])}
          keyOf={({ name }) => name}
          empty="No state has an effect."
          columns={[
            { title: "State", cell: ({ name }) => <span className="name">{name}</span> },
            { title: "On entering", cell: ({ effect }) => EFFECTS[effect] },
          ]}
          actions={(state) => (
            <>
              <StateEditor state={state} />
              <Removal
                needs="deleteOrderState"
                what={`the order state ${state.name}`}
                about="Orders that are in it stay as they are."
                remove={(client) => client.deleteOrderState(state.name)}
              />
            </>
          )}
        />
      </Card>
    </Page>
  );
}

function StateEditor({ state }: { state?: OrderState }): ReactNode {
  return (
    <Editor
      needs="putOrderState"
      noun="order state"
      keyField={{ name: "name", label: "Name" }}
      saved={state}
      read={(client, name) => client.getOrderState(name)}
      put={(client, name, body: BodyOf<"putOrderState">) => client.putOrderState(name, body)}
    >
      <ChoiceField name="effect" label="On entering" options={labelled(EFFECTS)} required />
    </Editor>
  );
}
