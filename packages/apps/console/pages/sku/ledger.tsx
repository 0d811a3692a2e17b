import type { ReactNode } from "react";
import { usePages } from "../../api/pages.ts";
import { useStockName } from "../../api/set-up.ts";
import { Filter, useParameter } from "../../parts/filters.tsx";
import { change, quantity, time, words } from "../../parts/format.ts";
import { Aside, Card } from "../../parts/layout.tsx";
import { OrderLink } from "../../parts/links.tsx";
import { PagedRows } from "../../parts/rows.tsx";
import { Audit } from "./audit.tsx";

const KINDS = [
  { value: "adjustment", label: "Adjustments" },
  { value: "reservation", label: "Reservations" },
] as const;

export function Ledger({ sku }: { sku: string }): ReactNode {
  const [kind, setKind] = useParameter<(typeof KINDS)[number]["value"]>("kind");
  const stockName = useStockName();
  return (
    <Card
      title="Ledger"
      actions={
        <>
          <Audit sku={sku} />
          <Filter label="Kind of entry" hidesLabel any="All entries" options={KINDS} value={kind} onChange={setKind} />
        </>
      }
    >
      <PagedRows
        pages={usePages("listLedger", { sku, kind, order: "newest", limit: 15 })}
        empty="Nothing has been booked."
        columns={[
          {
            title: "What",
            cell: ({ type, note }) => (
              <>
                {words(type)}
                <Aside>{note}</Aside>
              </>
            ),
          },
          { title: "When", cell: ({ at }) => time(at) },
          { title: "Where", cell: (entry) => (entry.kind === "adjustment" ? entry.location : stockName(entry.stock)) },
          { title: "Order", cell: ({ orderId }) => orderId && <OrderLink id={orderId} /> },
          { title: "By", cell: ({ actor }) => <span className="name">{actor}</span> },
          { title: "Change", kind: "number", cell: (entry) => <b>{change(entry.quantity)}</b> },
          {
            title: "On hand after",
            kind: "number",
            cell: (entry) => entry.kind === "adjustment" && quantity(entry.onHand),
          },
        ]}
      />
    </Card>
  );
}
