import { Group } from "@mantine/core";
import type { ReactNode } from "react";
import type { BodyOf, Client, Schemas } from "#apps/client";
import type { Option } from "../../api/description.ts";
import { usePages } from "../../api/pages.ts";
import { ifFound, useAll } from "../../api/reads.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { underNewName } from "../../forms/editor.tsx";
import { ChoiceField, TextField, TimeField } from "../../forms/fields.tsx";
import { invalid } from "../../forms/form.tsx";
import { Filter, FindBox, useParameter } from "../../parts/filters.tsx";
import { time } from "../../parts/format.ts";
import { Card, Page } from "../../parts/layout.tsx";
import { address, To } from "../../parts/links.tsx";
import { PagedRows } from "../../parts/rows.tsx";
import { Status } from "../../parts/status.tsx";
import { feeOf } from "./plans.tsx";

const STATUSES: Schemas["Subscription"]["status"][] = ["scheduled", "active", "ended"];

export function usePlanOptions(): Option[] {
  return useAll("listPlans", []).data?.map(({ id, name }) => ({ value: id, label: name ?? id })) ?? [];
}

function pageOf(id: string): string {
  return address("/subscriptions/subscription", { id });
}

type NewSubscription = BodyOf<"putSubscription"> & { id: string };

async function subscribe(client: Client, { id, ...body }: NewSubscription): Promise<Schemas["Subscription"]> {
  if (await ifFound(client.getSubscription(id.trim()))) throw invalid("id", "Is taken already");
  return client.putSubscription(id.trim(), body);
}

export function Subscriptions(): ReactNode {
  const [plan, setPlan] = useParameter("plan");
  const [status, setStatus] = useParameter<(typeof STATUSES)[number]>("status");
  const plans = usePlanOptions();
  const create = (
    <FormDialog
      needs="putSubscription"
      label="New subscription"
      look="primary"
      title="New subscription"
      verb="Save"
      initial={{ plan }}
      submit={(client, values: NewSubscription) => underNewName("id", subscribe(client, values))}
      done="The subscription is saved."
    >
      <TextField name="id" label="Id" required />
      <ChoiceField name="plan" label="Plan" options={plans} required />
      <TimeField name="startsAt" label="Starts" description="Now, if left empty" />
    </FormDialog>
  );
  return (
    <Page title="Subscriptions" about="Who is on which plan, with their usage and charges." actions={create}>
      <Card>
        <Group align="end" gap="sm">
          <FindBox label="Find a subscription" pageOf={pageOf} />
          <Filter label="Plan" any="Any" options={plans} value={plan} onChange={setPlan} />
          <Filter label="Status" any="Any" options={STATUSES} value={status} onChange={setStatus} />
        </Group>
        <PagedRows
          pages={usePages("listSubscriptions", { plan, status })}
          empty={plan || status ? "No subscription matches." : "There are no subscriptions."}
          columns={[
            { title: "Subscription", cell: ({ id }) => <To to={pageOf(id)}>{id}</To> },
            { title: "Status", cell: (subscription) => <Status of={subscription.status} /> },
            { title: "Plan", cell: ({ terms }) => terms.name ?? terms.id },
            { title: "Fee", cell: ({ terms }) => feeOf(terms) },
            { title: "Period ends", cell: ({ period }) => period && time(period.end) },
          ]}
        />
      </Card>
    </Page>
  );
}
