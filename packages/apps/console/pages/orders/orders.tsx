import { Group } from "@mantine/core";
import type { ReactNode } from "react";
import { useNavigate } from "react-router";
import type { BodyOf, Schemas } from "#apps/client";
import { usePages } from "../../api/pages.ts";
import { useStockName } from "../../api/set-up.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { TextField, TimeField } from "../../forms/fields.tsx";
import { AddressFields, ChannelField, useLocationOptions, useStockOptions } from "../../forms/set-up-fields.tsx";
import { Given, Within } from "../../forms/state.tsx";
import { Filter, useParameter } from "../../parts/filters.tsx";
import { time } from "../../parts/format.ts";
import { Aside, Card, Columns, Disclosure, Page } from "../../parts/layout.tsx";
import { OrderLink, orderPage } from "../../parts/links.tsx";
import { PagedRows } from "../../parts/rows.tsx";
import { Status } from "../../parts/status.tsx";
import { NewLinesField } from "./commands.tsx";
import { PickupField } from "./pickup.tsx";

const STATUSES: Schemas["Order"]["status"][] = ["held", "open", "shipped", "cancelled", "expired"];

export function Orders(): ReactNode {
  const [status, setStatus] = useParameter<Schemas["Order"]["status"]>("status");
  const [stock, setStock] = useParameter("stock");
  const [location, setLocation] = useParameter("location");
  const stockName = useStockName();
  return (
    <Page title="Orders" about="Newest first." actions={<NewOrder />}>
      <Card>
        <Group align="end" gap="sm">
          <Filter label="Status" any="Any" options={STATUSES} value={status} onChange={setStatus} />
          <Filter label="Stock" any="Any" options={useStockOptions()} value={stock} onChange={setStock} />
          <Filter
            label="Waiting at"
            any="Anywhere"
            options={useLocationOptions()}
            value={location}
            onChange={setLocation}
          />
        </Group>
        <PagedRows
          pages={usePages("listOrders", { status, stock, location }, { every: 15_000 })}
          empty={status || stock || location ? "No order matches." : "No order has been placed yet."}
          columns={[
            { title: "Order", cell: ({ id }) => <OrderLink id={id} /> },
            { title: "Status", cell: (order) => <Status of={order.atRisk ? "at_risk" : order.status} /> },
            { title: "Shipping", cell: (order) => order.status === "open" && <Status of={order.shippingStatus} /> },
            {
              title: "Placed",
              cell: ({ placedAt, shipBy }) => (
                <>
                  {time(placedAt)}
                  <Aside>{shipBy && `Ship by ${time(shipBy)}`}</Aside>
                </>
              ),
            },
            { title: "Through", cell: (order) => order.channel ?? stockName(order.stock) },
            { title: "Waiting at", cell: ({ waitingAt }) => waitingAt.join(", ") },
            { title: "Lines", kind: "number", cell: ({ lineCount }) => lineCount },
          ]}
        />
      </Card>
    </Page>
  );
}

function NewOrder(): ReactNode {
  const navigate = useNavigate();
  return (
    <FormDialog
      needs="placeOrder"
      label="New order"
      look="primary"
      title="New order"
      verb="Place the order"
      initial={{ lines: [{}] }}
      submit={(client, body: BodyOf<"placeOrder">, id) => client.placeOrder({ id, ...body })}
      done="The order is placed."
      onDone={({ id }) => navigate(orderPage(id))}
    >
      <Columns width={12}>
        <ChannelField required />
        <TextField name="id" label="Order id" placeholder="A random one" />
        <TimeField
          name="shipBy"
          label="Ship by"
          description="Makes it a preorder, which may count on goods that are due by then"
        />
        <Given<string> name="channel">
          {(channel) => <PickupField of={{ channel }} placeholder="None: it is shipped" />}
        </Given>
      </Columns>
      <NewLinesField />
      <Disclosure summary="Where it goes, which picks the channel's zone">
        <Within name="destination">
          <AddressFields />
        </Within>
      </Disclosure>
    </FormDialog>
  );
}
