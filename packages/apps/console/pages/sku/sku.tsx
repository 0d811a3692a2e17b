import type { UseQueryResult } from "@tanstack/react-query";
import { lazy, type ReactNode, Suspense } from "react";
import { Navigate } from "react-router";
import type { Schemas } from "#apps/client";
import { useAll, useRead } from "../../api/reads.ts";
import { useLocations } from "../../api/set-up.ts";
import { useParameter } from "../../parts/filters.tsx";
import { counted, joined, quantity, total } from "../../parts/format.ts";
import { Card, Named, Page } from "../../parts/layout.tsx";
import { address, ButtonTo } from "../../parts/links.tsx";
import { LoadedRows } from "../../parts/rows.tsx";
import { Loading } from "../../parts/states.tsx";
import { CountDialog } from "../inventory/count.tsx";
import { EditItem } from "../inventory/item-editor.tsx";
import { levelActions, levelColumns } from "../inventory/level-columns.tsx";
import { Breakdowns } from "./breakdown.tsx";
import { ConditionDialog, Conditions } from "./conditions.tsx";
import { InKits, ItemFacts } from "./item.tsx";
import { Ledger } from "./ledger.tsx";
import { Lots } from "./lots.tsx";
import { OpenOrders } from "./open-orders.tsx";
import { RenameSku } from "./rename.tsx";

// The chart library is a third of the console, and only this page needs it.
const Outlook = lazy(async () => ({ default: (await import("./outlook.tsx")).Outlook }));
const History = lazy(async () => ({ default: (await import("./history.tsx")).History }));

export function SkuPage(): ReactNode {
  const [sku] = useParameter("sku");
  return sku ? <Sku key={sku} sku={sku} /> : <Navigate to="/inventory" replace />;
}

function Sku({ sku: asked }: { sku: string }): ReactNode {
  const levels = useAll("listLevels", [{ sku: asked, limit: 1000 }]);
  const items = useRead("listItems", [{ sku: [asked] }]);
  const [held, item] = [levels.data, items.data?.items[0]];
  // The address may have another spelling, or a name from before a rename.
  const sku = item?.sku ?? held?.[0]?.sku ?? asked;
  const isKit = Boolean(item?.components[0]);
  const onHand =
    held && `${quantity(total(held.map((level) => level.onHand)))} on hand at ${counted(held.length, "location")}`;
  return (
    <Page
      title={item?.name ?? sku}
      under={["Inventory", "/inventory"]}
      about={<span className="name">{joined([item?.name && sku, isKit ? "A kit" : onHand])}</span>}
      actions={
        <>
          {items.data && <EditItem sku={sku} item={item} />}
          <RenameSku sku={sku} />
          <ButtonTo to={address("/settings", { sku })} needs="getSettings" label="Settings" look="plain" />
          {!isKit && <CountDialog label="Count goods in" look="primary" counts={[{ sku }]} />}
        </>
      }
    >
      <ItemFacts sku={sku} item={item} />
      <Breakdowns sku={asked} isKit={isKit} />
      {!isKit && <Levels levels={levels} />}
      {held && <Conditions levels={held} />}
      <Suspense fallback={<Loading />}>
        <Outlook sku={sku} />
      </Suspense>
      <OpenOrders sku={asked} />
      <InKits sku={sku} />
      {!isKit && (
        <>
          <Suspense fallback={<Loading />}>{held && <History sku={asked} levels={held} />}</Suspense>
          <Lots sku={asked} />
          <Ledger sku={asked} />
        </>
      )}
    </Page>
  );
}

function Levels({ levels }: { levels: UseQueryResult<Schemas["Level"][]> }): ReactNode {
  const locations = useLocations().data;
  return (
    <Card title="Levels">
      <LoadedRows
        query={levels}
        keyOf={({ location }) => location}
        empty="No location holds this SKU."
        columns={[
          {
            title: "Location",
            cell: ({ location }) => (
              <Named name={location} aside={locations?.find(({ code }) => code === location)?.name} />
            ),
          },
          ...levelColumns,
        ]}
        actions={(level) => (
          <>
            {levelActions(level)}
            {level.onHand > level.blocked && <ConditionDialog level={level} from="sellable" />}
          </>
        )}
      />
    </Card>
  );
}
