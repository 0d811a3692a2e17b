import type { ReactNode } from "react";
import { Navigate } from "react-router";
import type { BodyOf, Schemas } from "#apps/client";
import { usePages } from "../../api/pages.ts";
import { Removal } from "../../forms/dialog.tsx";
import { Editor } from "../../forms/editor.tsx";
import { CheckField, NumberField, TimeField } from "../../forms/fields.tsx";
import { ListField } from "../../forms/list-field.tsx";
import { LocationField, SkuField, StockField } from "../../forms/set-up-fields.tsx";
import { useParameter } from "../../parts/filters.tsx";
import { joined, quantity, time, total } from "../../parts/format.ts";
import { Card, Columns, Named, Page } from "../../parts/layout.tsx";
import { numberColumns, PagedRows } from "../../parts/rows.tsx";
import { SkuLink } from "../../parts/sku.tsx";
import { Status } from "../../parts/status.tsx";

type Group = Schemas["AllocationGroup"];

const FIGURES = { quantity: "Allocated", used: "Used", salable: "Salable now" };

export function Allocations(): ReactNode {
  const [channel = ""] = useParameter("channel");
  const pages = usePages("listAllocationGroups", {}, { of: [channel], enabled: channel !== "" });
  if (!channel) return <Navigate to="/channels" replace />;
  return (
    <Page
      title={`Allocations of ${channel}`}
      under={["Channels", "/channels"]}
      about="Units that only this channel can sell."
      actions={<GroupEditor channel={channel} />}
    >
      <Card>
        <PagedRows
          pages={pages}
          keyOf={({ id }) => id}
          empty="Nothing is kept for this channel."
          columns={[
            {
              title: "Name",
              cell: ({ id, from, until }) => (
                <Named name={id} aside={joined([from && `From ${time(from)}`, until && `Until ${time(until)}`])} />
              ),
            },
            { title: "SKU", cell: ({ sku }) => <SkuLink sku={sku} /> },
            { title: "At", cell: ({ allocations }) => allocations.map(({ location }) => location).join(", ") },
            { title: "Status", cell: ({ active }) => <Status of={active ? "active" : "inactive"} /> },
            ...numberColumns(FIGURES, ({ allocations }: Group, figure) =>
              quantity(total(allocations.map((one) => one[figure]))),
            ),
          ]}
          actions={(group) => (
            <>
              <GroupEditor channel={channel} group={group} />
              <Removal
                needs="deleteAllocationGroup"
                what={`the allocation ${group.id}`}
                about="What is left of it becomes general stock."
                remove={(client) => client.deleteAllocationGroup(channel, group.id)}
              />
            </>
          )}
        />
      </Card>
    </Page>
  );
}

function editable({ channel: _, allocations, ...rest }: Group): BodyOf<"putAllocationGroup"> {
  return { ...rest, allocations: allocations.map(({ id, location, quantity }) => ({ id, location, quantity })) };
}

function GroupEditor({ channel, group }: { channel: string; group?: Group }): ReactNode {
  return (
    <Editor
      needs="putAllocationGroup"
      noun="allocation"
      keyField={{ name: "id", label: "Name" }}
      saved={group && editable(group)}
      blank={{ active: true, allocations: [{}] }}
      read={(client, id) => client.getAllocationGroup(channel, id).then(editable)}
      put={(client, id, body: BodyOf<"putAllocationGroup">) => client.putAllocationGroup(channel, id, body)}
    >
      <SkuField />
      <StockField placeholder="The channel's own" description="Or that of one of its zones" />
      <ListField name="allocations" label="Units" noun="location" blank={{}}>
        {() => (
          <Columns width={8}>
            <LocationField required />
            <NumberField name="quantity" label="Quantity" required />
          </Columns>
        )}
      </ListField>
      <Columns width={14}>
        <TimeField name="from" label="From" />
        <TimeField name="until" label="Until" />
      </Columns>
      <CheckField name="active" label="Active" />
    </Editor>
  );
}
