import { Group, Stack } from "@mantine/core";
import type { ReactNode } from "react";
import type { BodyOf, ResultOf } from "#client";
import { useAll } from "../../api/reads.ts";
import { Removal } from "../../forms/dialog.tsx";
import { Editor } from "../../forms/editor.tsx";
import { ChoiceField, NumberField, TextField } from "../../forms/fields.tsx";
import { ListField } from "../../forms/list-field.tsx";
import { Within } from "../../forms/state.tsx";
import { PluginField } from "../../forms/subform.tsx";
import { SearchBox, useParameter } from "../../parts/filters.tsx";
import { contains, counted, joined, money, quantity, words } from "../../parts/format.ts";
import { Aside, Card, Columns, Page } from "../../parts/layout.tsx";
import { address, ButtonTo } from "../../parts/links.tsx";
import { LoadedRows } from "../../parts/rows.tsx";

type Plan = ResultOf<"getPlan">;

const KINDS = [
  { value: "fixed", label: "By the calendar" },
  { value: "rolling", label: "From the start" },
];

export function feeOf({ price, currency, schedule: { count = 1, unit } }: Plan): string {
  return `${money(price, currency)} every ${count === 1 ? unit : counted(count, unit)}`;
}

export function Plans(): ReactNode {
  const [search, setSearch] = useParameter("search");
  return (
    <Page
      title="Plans"
      about="What a subscription costs. Editing a plan changes no running subscription."
      actions={<PlanEditor />}
    >
      <Card>
        <Group>
          <SearchBox label="Search" placeholder="Name or id" value={search} onChange={setSearch} />
        </Group>
        <LoadedRows
          query={useAll("listPlans", [])}
          where={({ id, name }) => contains(search, id, name)}
          keyOf={({ id }) => id}
          empty="There are no plans."
          columns={[
            {
              title: "Plan",
              cell: ({ id, name }) => (
                <>
                  <span className="name">{name ?? id}</span>
                  <Aside>{name && id}</Aside>
                </>
              ),
            },
            { title: "Fee", cell: feeOf },
            { title: "Billing", cell: ({ billing = "prepaid" }) => words(billing) },
            {
              title: "Meters",
              cell: ({ meters, currency }) =>
                meters.map(({ code, unitPrice, freeQuantity }) => (
                  <div key={code}>
                    {joined(
                      [`${code} at ${money(unitPrice, currency)}`, !!freeQuantity && `${quantity(freeQuantity)} free`],
                      ", ",
                    )}
                  </div>
                )),
            },
            {
              title: "Actions",
              kind: "actions",
              cell: (plan) => (
                <>
                  <ButtonTo
                    to={address("/subscriptions", { plan: plan.id })}
                    needs="listSubscriptions"
                    label="Subscriptions"
                  />
                  <PlanEditor plan={plan} />
                  <Removal
                    needs="deletePlan"
                    what={`the plan ${plan.id}`}
                    about="Its subscriptions go on, on the terms that they have."
                    remove={(client) => client.deletePlan(plan.id)}
                  />
                </>
              ),
            },
          ]}
        />
      </Card>
    </Page>
  );
}

function editable({ version: _, meters, ...plan }: Plan): BodyOf<"putPlan"> {
  return {
    ...plan,
    meters: meters.map(({ measures: _, type, ...meter }) => ({
      ...meter,
      type: typeof type === "string" ? { id: type } : type,
    })),
  };
}

function PlanEditor({ plan }: { plan?: Plan }): ReactNode {
  return (
    <Editor
      needs="putPlan"
      noun="plan"
      isWide
      keyField={{ name: "id", label: "Id" }}
      saved={plan && editable(plan)}
      blank={{ currency: "USD", schedule: { kind: "fixed", unit: "month", count: 1 } }}
      read={(client, id) => client.getPlan(id)}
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
