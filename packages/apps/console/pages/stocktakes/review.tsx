import { Text } from "@mantine/core";
import type { ReactNode } from "react";
import type { ItemOf, Schemas } from "#apps/client";
import { usePages } from "../../api/pages.ts";
import { CONDITIONS } from "../../parts/conditions.ts";
import { Filter, useParameter } from "../../parts/filters.tsx";
import { change, joined, quantity, time } from "../../parts/format.ts";
import { Card, Named } from "../../parts/layout.tsx";
import { numberColumns, PagedRows } from "../../parts/rows.tsx";
import { SkuLink } from "../../parts/sku.tsx";
import { Recount } from "./lines.tsx";

type Stocktake = Schemas["Stocktake"];
type Variance = ItemOf<"listStocktakeVariances">;

const SHOWN = [{ value: "all", label: "All that was counted" }];

function remarksOn({ condition, packed, uncertain, superseded }: Variance): string {
  return joined([
    condition !== "sellable" && CONDITIONS[condition],
    packed > 0 && `${quantity(packed)} more were packed`,
    uncertain && "Goods moved while it was counted: count it again",
    superseded && "A newer count stands",
  ]);
}

export function Variances({ stocktake }: { stocktake: Stocktake }): ReactNode {
  const [shown, setShown] = useParameter("shown");
  const isOpen = stocktake.status === "open";
  const pages = usePages("listStocktakeVariances", { differing: shown ? undefined : true }, { of: [stocktake.id] });
  return (
    <Card
      title="Variances"
      about={
        isOpen ? "What posting would book. Each is against the books at the moment it was counted." : "What was booked."
      }
      actions={<Filter label="Shown" hidesLabel any="What differs" options={SHOWN} value={shown} onChange={setShown} />}
    >
      <PagedRows
        pages={pages}
        keyOf={({ sku, condition }) => `${condition} ${sku}`}
        empty={shown ? "Nothing has been counted." : "Nothing that was counted differs from the books."}
        columns={[
          { title: "SKU", cell: (row) => <Named name={<SkuLink sku={row.sku} />} aside={remarksOn(row)} /> },
          { title: "Counted at", cell: ({ countedAt }) => countedAt && time(countedAt) },
          ...numberColumns({ expected: "In the books", counted: "Counted" }, (row: Variance, figure) =>
            quantity(row[figure]),
          ),
          {
            title: "Variance",
            kind: "number",
            cell: ({ variance }) => (
              <Text span inherit fw={650} c={variance < 0 ? "var(--mantine-color-error)" : undefined}>
                {change(variance)}
              </Text>
            ),
          },
        ]}
        actions={isOpen ? ({ sku }) => <Recount stocktake={stocktake} sku={sku} /> : undefined}
      />
    </Card>
  );
}

export function Uncounted({ stocktake }: { stocktake: Stocktake }): ReactNode {
  return (
    <Card
      title="Not counted yet"
      about={stocktake.full ? "Posting would write these off." : "Posting leaves these as they are."}
    >
      <PagedRows
        pages={usePages("listUncounted", { limit: 10 }, { of: [stocktake.id] })}
        keyOf={({ sku }) => sku}
        empty="Everything has been counted."
        columns={[
          { title: "SKU", cell: ({ sku }) => <SkuLink sku={sku} /> },
          { title: "In the books", kind: "number", cell: (row) => quantity(row.quantity) },
        ]}
        actions={({ sku }) => <Recount stocktake={stocktake} sku={sku} label="Enter count" />}
      />
    </Card>
  );
}
