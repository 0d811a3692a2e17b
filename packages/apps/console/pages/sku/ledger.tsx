import type { ReactNode } from "react";
import type { ItemOf } from "#apps/client";
import { usePages } from "../../api/pages.ts";
import { useStockName } from "../../api/set-up.ts";
import { CONDITIONS } from "../../parts/conditions.ts";
import { Filter, useParameter } from "../../parts/filters.tsx";
import { change, joined, quantity, time, words } from "../../parts/format.ts";
import { Card, Named } from "../../parts/layout.tsx";
import { OrderLink, StocktakeLink } from "../../parts/links.tsx";
import { PagedRows } from "../../parts/rows.tsx";
import { InboundLink } from "../inbounds/parts.tsx";
import { Audit } from "./audit.tsx";

const KINDS = [
  { value: "adjustment", label: "Adjustments" },
  { value: "reservation", label: "Reservations" },
] as const;

function sourceOf(entry: ItemOf<"listLedger">): ReactNode {
  if (entry.orderId) return <OrderLink id={entry.orderId} />;
  if (entry.kind !== "adjustment") return null;
  if (entry.inboundId) return <InboundLink id={entry.inboundId} />;
  return entry.stocktakeId && <StocktakeLink id={entry.stocktakeId} />;
}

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
            cell: (entry) => (
              <Named
                name={words(entry.type)}
                aside={joined([
                  entry.kind === "adjustment" && entry.condition && CONDITIONS[entry.condition],
                  entry.note,
                ])}
              />
            ),
          },
          { title: "When", cell: ({ at }) => time(at) },
          { title: "Where", cell: (entry) => (entry.kind === "adjustment" ? entry.location : stockName(entry.stock)) },
          { title: "For", cell: sourceOf },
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
