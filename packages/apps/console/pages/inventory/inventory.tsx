import { Group } from "@mantine/core";
import type { ReactNode } from "react";
import type { Client, Schemas } from "#apps/client";
import { batchesOf, useItems } from "../../api/items.ts";
import { usePages } from "../../api/pages.ts";
import { useLoad } from "../../api/reads.ts";
import { useSession } from "../../api/session.ts";
import { useLocationOptions, useStockOptions } from "../../forms/set-up-fields.tsx";
import { Filter, SearchBox, useParameter } from "../../parts/filters.tsx";
import { quantity } from "../../parts/format.ts";
import { Aside, Card, Page } from "../../parts/layout.tsx";
import { numberColumns, PagedRows } from "../../parts/rows.tsx";
import { SkuLink } from "../../parts/sku.tsx";
import { Failure, messageOf } from "../../parts/states.tsx";
import { Status } from "../../parts/status.tsx";
import { CountDialog } from "./count.tsx";
import { useCountInPlace } from "./count-in-place.tsx";
import { NewItem } from "./item-editor.tsx";
import { levelActions, levelColumns, ON_HAND } from "./level-columns.tsx";

export function Inventory(): ReactNode {
  const [prefix, setPrefix] = useParameter("search");
  const [stock, setStock] = useParameter("stock");
  const [location, setLocation] = useParameter("location");
  const isNarrowed = Boolean(stock || location);
  const noMatch = isNarrowed ? `No SKU here starts with “${prefix}”.` : `Nothing is found for “${prefix}”.`;
  const empty = prefix ? noMatch : "Nothing here yet. Count goods in, or import a file.";
  return (
    <Page
      title="Inventory"
      about="Every SKU, what a stock can sell, or what a location holds. At a location, counts are edited in place."
      actions={
        <>
          <NewItem />
          <CountDialog label="Count goods in" look="primary" counts={[{ location }]} />
        </>
      }
    >
      <Card>
        <Group align="end" gap="sm">
          <SearchBox
            label="Search"
            placeholder={isNarrowed ? "The start of a SKU" : "Name, barcode or SKU"}
            value={prefix}
            onChange={setPrefix}
          />
          <Filter
            label="Stock"
            any="Any"
            options={useStockOptions()}
            value={stock}
            onChange={(chosen) => {
              setLocation(undefined);
              setStock(chosen);
            }}
          />
          <Filter
            label="Location"
            any="Any"
            options={useLocationOptions()}
            value={location}
            onChange={(chosen) => {
              setStock(undefined);
              setLocation(chosen);
            }}
          />
        </Group>
        {location && <AtLocation key={location} location={location} prefix={prefix} empty={empty} />}
        {!location &&
          (stock ? (
            <InStock stock={stock} prefix={prefix} empty={empty} />
          ) : (
            <Everywhere prefix={prefix} empty={empty} />
          ))}
      </Card>
    </Page>
  );
}

interface Search {
  prefix?: string;
  empty: string;
}

const SKU = { title: "SKU", cell: ({ sku }: { sku: string }) => <SkuLink sku={sku} /> };

const FIGURES = { onHand: "On hand", reserved: "Reserved", available: "Free to sell" };

async function summariesOf(client: Client, skus: string[]): Promise<Map<string, Schemas["Summary"]>> {
  const answers = await Promise.all(batchesOf(skus).map((sku) => client.getSummaries({ sku })));
  return new Map(answers.flatMap(({ items }) => items).map((summary) => [summary.sku, summary]));
}

function Everywhere({ prefix, empty }: Search): ReactNode {
  const pages = usePages<"listItems" | "listSkus">(prefix ? "listItems" : "listSkus", prefix ? { q: prefix } : {});
  const skus = pages.query.data?.items.map(({ sku }) => sku) ?? [];
  const summaries = useLoad(["getSummaries", skus], (client) => summariesOf(client, skus));
  const itemOf = useItems(skus);
  const figures = numberColumns(FIGURES, ({ sku }: { sku: string }, name) => {
    // A kit holds no stock, and what it can sell depends on the stock that is asked.
    if (itemOf(sku)?.components[0]) return name === "available" && <Aside>By its parts</Aside>;
    return summaries.data ? quantity(summaries.data.get(sku)?.[name] ?? 0) : "…";
  });
  return (
    <>
      {summaries.isError && <Failure retry={() => summaries.refetch()}>{messageOf(summaries.error)}</Failure>}
      <PagedRows pages={pages} empty={empty} columns={[SKU, ...figures]} />
    </>
  );
}

function InStock({ stock, prefix, empty }: Search & { stock: string }): ReactNode {
  return (
    <PagedRows
      pages={usePages("listSalable", { prefix }, { of: [stock] })}
      empty={empty}
      columns={[
        SKU,
        { title: "Status", cell: ({ salable }) => <Status of={salable ? "in_stock" : "out_of_stock"} /> },
        { title: "Salable", kind: "number", cell: (item) => quantity(item.quantity) },
      ]}
    />
  );
}

function AtLocation({ location, prefix, empty }: Search & { location: string }): ReactNode {
  const pages = usePages("listLevels", { location, prefix });
  const { cell, bar } = useCountInPlace(location);
  const canCount = useSession().can("count");
  const columns = levelColumns.map((column) => (column === ON_HAND && canCount ? { ...column, cell } : column));
  return (
    <>
      <PagedRows
        pages={pages}
        keyOf={({ sku }) => sku}
        empty={empty}
        columns={[SKU, ...columns]}
        actions={levelActions}
      />
      {bar}
    </>
  );
}
