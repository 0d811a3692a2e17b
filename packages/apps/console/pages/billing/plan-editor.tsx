import { Stack } from "@mantine/core";
import type { ReactNode } from "react";
import type { BodyOf, ResultOf } from "#apps/client";
import { Editor } from "../../forms/editor.tsx";
import { ChoiceField, NumberField, TextField } from "../../forms/fields.tsx";
import { ListField } from "../../forms/list-field.tsx";
import { Within } from "../../forms/state.tsx";
import { PluginField } from "../../forms/subform.tsx";
import { Columns } from "../../parts/layout.tsx";

type Plan = ResultOf<"getPlan">;

const KINDS = [
  { value: "fixed", label: "By the calendar" },
  { value: "rolling", label: "From the start" },
];

function editable({ version: _, meters, ...plan }: Plan): BodyOf<"putPlan"> {
  return {
    ...plan,
    meters: meters.map(({ measures: _, type, ...meter }) => ({
      ...meter,
      type: typeof type === "string" ? { id: type } : type,
    })),
  };
}

export function PlanEditor({ plan }: { plan?: Plan }): ReactNode {
  return (
    <Editor
      needs="putPlan"
      noun="plan"
      isWide
      keyField={{ name: "id", label: "Id" }}
      saved={plan && editable(plan)}
      blank={{ currency: "USD", schedule: { kind: "fixed", unit: "month", count: 1 } }}
      read={(client, id) => client.getPlan(id).then(editable)}
      put={(client, id, body: BodyOf<"putPlan">) => client.putPlan(id, body)}
    >
      <Columns width={12}>
        <TextField name="name" label="Name" />
        <TextField name="price" label="Fee for a period" required />
        <TextField name="currency" label="Currency" required />
        <Within name="schedule">
          <NumberField name="count" label="Every" placeholder="1" />
          <ChoiceField name="unit" label="Unit" options={["hour", "day", "week", "month", "year"]} required />
          <ChoiceField name="kind" label="Periods run" options={KINDS} required />
          <TextField name="timeZone" label="Time zone" placeholder="UTC" />
          <NumberField name="startDay" label="Calendar's first day" placeholder="1" />
          <NumberField name="startMonth" label="Calendar's first month" placeholder="1" />
        </Within>
        <ChoiceField name="billing" label="Billing" options={["prepaid", "postpaid"]} byDefault="prepaid" />
        <ChoiceField
          name="proration"
          label="A part of a period"
          options={["prorated", "full_price"]}
          byDefault="prorated"
        />
      </Columns>
      <ListField name="meters" label="Meters" noun="meter" blank={{ type: { id: "counter" } }} isFramed>
        {() => (
          <Stack gap="xs">
            <Columns width={8}>
              <TextField name="code" label="Code" required />
              <TextField name="unitPrice" label="Unit price" required />
              <NumberField name="freeQuantity" label="Free quantity" placeholder="0" />
            </Columns>
            <Columns width={14}>
              <PluginField name="type" label="Type" kind="usageType" required />
              <PluginField name="allowance" label="Allowance" kind="allowance" />
            </Columns>
          </Stack>
        )}
      </ListField>
    </Editor>
  );
}
