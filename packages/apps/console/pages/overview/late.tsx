import type { ReactNode } from "react";
import { usePages } from "../../api/pages.ts";
import { time } from "../../parts/format.ts";
import { Aside, Card, Named } from "../../parts/layout.tsx";
import { OrderLink } from "../../parts/links.tsx";
import { PagedRows } from "../../parts/rows.tsx";
import { SkuLink } from "../../parts/sku.tsx";
import { InboundLink } from "../inbounds/parts.tsx";
import { waitOf } from "../orders/wait.ts";
import { LIVE, limit, Tally } from "./tally.tsx";

const MOST_LINES_SHOWN = 5;

export function OrdersAtRisk(): ReactNode {
  const pages = usePages("listOrdersAtRisk", { limit }, LIVE);
  return (
    <Card
      title="Orders at risk"
      about="Their goods come late or not at all, or were not found."
      actions={<Tally pages={pages} color="red" />}
    >
      <PagedRows
        pages={pages}
        empty="Every promised date holds."
        columns={[
          {
            title: "Order",
            cell: ({ id, shipBy }) => (
              <>
                <OrderLink id={id} />
                <Aside>{shipBy && `Ship by ${time(shipBy)}`}</Aside>
              </>
            ),
          },
          {
            title: "Waits for",
            cell: ({ lines }) => (
              <>
                {lines.slice(0, MOST_LINES_SHOWN).map((line) => (
                  <div key={line.sku}>
                    <SkuLink sku={line.sku} />
                    <Aside>{waitOf(line)}</Aside>
                  </div>
                ))}
                <Aside>{lines.length > MOST_LINES_SHOWN && `And ${lines.length - MOST_LINES_SHOWN} more`}</Aside>
              </>
            ),
          },
        ]}
      />
    </Card>
  );
}

export function OverdueInbounds(): ReactNode {
  const pages = usePages("listInbounds", { status: "overdue", limit }, LIVE);
  return (
    <Card
      title="Overdue inbounds"
      about="They back no promise until they come or get a new date."
      actions={<Tally pages={pages} color="red" />}
    >
      <PagedRows
        pages={pages}
        empty="No delivery is late."
        columns={[
          {
            title: "Inbound",
            cell: ({ id, from, supplier }) => <Named name={<InboundLink id={id} />} aside={from ?? supplier} />,
          },
          { title: "Was expected", cell: ({ expectedAt, to }) => <Named name={time(expectedAt)} aside={`At ${to}`} /> },
        ]}
      />
    </Card>
  );
}
