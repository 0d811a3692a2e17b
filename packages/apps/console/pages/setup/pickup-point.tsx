import type { ReactNode } from "react";
import type { BodyOf, Client, Schemas } from "#apps/client";
import { ifFound, useLoad } from "../../api/reads.ts";
import { FormDialog, Removal } from "../../forms/dialog.tsx";
import { CheckField, TextField } from "../../forms/fields.tsx";
import { ifUnchanged } from "../../forms/overtaken.ts";
import { Card, Facts } from "../../parts/layout.tsx";
import { Loaded } from "../../parts/states.tsx";
import { Status } from "../../parts/status.tsx";

type Body = BodyOf<"putPickupPoint">;

async function readPoint(client: Client, code: string): Promise<Body> {
  const { location: _, ...point } = await client.getPickupPoint(code);
  return point;
}

export function PickupPoint({ location: { code, name } }: { location: Schemas["Location"] }): ReactNode {
  const query = useLoad(["getPickupPoint", code], async (client) => (await ifFound(readPoint(client, code))) ?? null);
  const point = query.data;
  const actions = query.isSuccess && (
    <>
      <FormDialog
        needs="putPickupPoint"
        label={point ? "Edit" : "Offer pickup"}
        title={`Pickup at ${name}`}
        about="The location needs a street and a city."
        verb="Save"
        initial={point ?? {}}
        latest={(client) => readPoint(client, code)}
        submit={(client, values: Body) => client.putPickupPoint(code, ifUnchanged(values))}
        done="The pickup point is saved."
      >
        <TextField name="name" label="Name that buyers see" placeholder={name} />
        <TextField name="description" label="Description" placeholder="Such as its opening hours" />
        <CheckField name="enabled" label="Enabled" byDefault />
      </FormDialog>
      {point && (
        <Removal
          needs="deletePickupPoint"
          label="Remove"
          what={`the pickup point at ${name}`}
          about="Buyers can no longer choose it. Orders that wait there stay."
          remove={(client) => client.deletePickupPoint(code)}
        />
      )}
    </>
  );
  return (
    <Card title="Pickup point" about={point === null && "Buyers cannot collect orders here."} actions={actions}>
      <Loaded query={query}>
        {(saved) =>
          saved && (
            <Facts
              of={{
                Status: <Status of={saved.enabled ? "enabled" : "disabled"} />,
                "Buyers see": saved.name ?? name,
                Description: saved.description,
              }}
            />
          )
        }
      </Loaded>
    </Card>
  );
}
