import { Group } from "@mantine/core";
import type { ReactNode } from "react";
import { Navigate } from "react-router";
import type { Schemas } from "#apps/client";
import { useRead } from "../../api/reads.ts";
import { useStockName } from "../../api/set-up.ts";
import { useParameter } from "../../parts/filters.tsx";
import { addressLine, joined, quantity, time, words } from "../../parts/format.ts";
import { Aside, Card, Columns, Facts, Page } from "../../parts/layout.tsx";
import { numberColumns, Rows } from "../../parts/rows.tsx";
import { SkuLink } from "../../parts/sku.tsx";
import { Loaded } from "../../parts/states.tsx";
import { Status } from "../../parts/status.tsx";
import { AmendDialog } from "./amend.tsx";
import { CancelDialog, ShipDialog } from "./commands.tsx";
import { Fulfillment } from "./fulfillment.tsx";
import { RejectedPickup } from "./pickup.tsx";
import { ReplaceDialog, ReturnDialog } from "./return.tsx";
import { isRoutable, Routing } from "./routing.tsx";
import { AcknowledgeDialog, HoldCommands, StateDialog } from "./standing.tsx";
import { waitOf } from "./wait.ts";

type Order = Schemas["Order"];

/** A line, or a part of a kit under its line. */
type Row = Partial<Order["lines"][number]> & { sku: string; perKit?: number };

const FIGURES = {
  quantity: "Ordered",
  open: "Open",
  unrouted: "No location",
  shipped: "Shipped",
  cancelled: "Cancelled",
  returned: "Returned",
};

export function OrderPage(): ReactNode {
  const [id = ""] = useParameter("id");
  const query = useRead("getOrder", [id], { enabled: id !== "", every: 15_000 });
  const order = query.data;
  if (!id) return <Navigate to="/orders" replace />;
  return (
    <Page
      title={`Order ${id}`}
      under={["Orders", "/orders"]}
      about={
        order && (
          <Group gap={6} mt={4}>
            <Status of={order.status} />
            {order.status === "open" && <Status of={order.shippingStatus} />}
            {order.atRisk && <Status of="at_risk" />}
          </Group>
        )
      }
      actions={
        order && (
          <>
            <HoldCommands order={order} />
            <CancelDialog order={order} />
            <ReturnDialog order={order} />
            <ReplaceDialog order={order} />
            <ShipDialog order={order} />
          </>
        )
      }
    >
      <Loaded query={query}>{(loaded) => <Details order={loaded} />}</Loaded>
    </Page>
  );
}

function remarksOn({ backordered, replaced, rejectedBy, acknowledged = [] }: Row): string {
  const booked = acknowledged.map(
    (part) => `${quantity(part.quantity)} ${part.settled ? "settled" : "acknowledged"} at ${part.location}`,
  );
  return joined([
    !!backordered && `${quantity(backordered)} backordered`,
    !!replaced && `${quantity(replaced)} replaced`,
    rejectedBy && `Not found at ${rejectedBy.join(", ")}`,
    ...booked,
  ]);
}

function LineCell({ row }: { row: Row }): ReactNode {
  const { sku, perKit, shipTogether } = row;
  return (
    <div className={perKit ? "kit-part" : undefined}>
      <SkuLink sku={sku} />
      <Aside>
        {joined([
          !!perKit && `${quantity(perKit)} per kit`,
          shipTogether && "Each in one parcel",
          remarksOn(row),
          waitOf(row),
        ])}
      </Aside>
    </div>
  );
}

function Details({ order }: { order: Order }): ReactNode {
  const { recipient, shipping, hold, routing } = order;
  const stockName = useStockName();
  return (
    <>
      <RejectedPickup order={order} />
      <Card
        title="Details"
        actions={
          <>
            <AmendDialog order={order} />
            <StateDialog order={order} />
            <AcknowledgeDialog order={order} />
          </>
        }
      >
        <Facts
          of={{
            Placed: time(order.placedAt),
            "Ship by": order.shipBy && time(order.shipBy),
            Stock: stockName(order.stock),
            Channel: order.channel,
            "Shop's state": order.state,
            "Hold ends": hold?.state === "active" && time(hold.expiresAt),
            Recipient: joined([recipient?.name, recipient?.email, recipient?.phone]),
            Destination: addressLine(order.destination),
            Shipping: joined([shipping?.type && words(shipping.type), shipping?.carrier, shipping?.option]),
            "Pickup at": order.pickupLocation,
            Routed: routing && words(routing.algorithm),
          }}
        />
        <Rows
          items={order.lines.flatMap((line): Row[] => [line, ...(line.parts ?? [])])}
          columns={[
            {
              title: "SKU",
              cell: (row) => <LineCell row={row} />,
            },
            ...numberColumns(FIGURES, (row: Row, figure) => row[figure] !== undefined && quantity(row[figure])),
          ]}
        />
      </Card>
      {isRoutable(order) && <Routing order={order} />}
      <Columns width={22}>
        {order.fulfillments.map((fulfillment) => (
          <Fulfillment key={fulfillment.id} orderId={order.id} fulfillment={fulfillment} />
        ))}
      </Columns>
    </>
  );
}
