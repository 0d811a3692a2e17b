import type { ReactNode } from "react";
import type { BodyOf, Client, OperationName } from "#apps/client";
import { useRead } from "../../api/reads.ts";
import { useStockName } from "../../api/set-up.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { StockField } from "../../forms/set-up-fields.tsx";
import { Action } from "../../parts/action.tsx";
import { Card, Named } from "../../parts/layout.tsx";
import { Rows } from "../../parts/rows.tsx";
import { Loaded } from "../../parts/states.tsx";

const VENDORS = { tiendanube: "Tiendanube", fulfillmenttools: "fulfillmenttools" };

interface Row {
  label: string;
  about: string;
  value: string;
  action: ReactNode;
}

function useStockRows(): Row[] {
  const stockName = useStockName();
  const vendors = useRead("getVendorStocks", []).data?.items ?? [];
  return vendors.map(({ vendor, stock }) => ({
    label: `Stock of ${VENDORS[vendor]}`,
    about: "Locations that are made through its API join this stock",
    value: stock === undefined ? "A new one, on first use" : stockName(stock),
    action: (
      <FormDialog
        needs="putVendorStock"
        label="Change"
        title={`Stock of ${VENDORS[vendor]}`}
        verb="Save"
        initial={{ stock }}
        submit={(client, body: BodyOf<"putVendorStock">) => client.putVendorStock(vendor, body)}
        done="The stock is chosen."
      >
        <StockField required />
      </FormDialog>
    ),
  }));
}

function switchRow(
  row: Pick<Row, "label" | "about">,
  isOn: boolean | undefined,
  needs: OperationName,
  set: (client: Client, isOn: boolean) => Promise<unknown>,
): Row[] {
  if (isOn === undefined) return [];
  const action = (
    <Action
      needs={needs}
      label={isOn ? "Turn off" : "Turn on"}
      run={(client) => set(client, !isOn)}
      done="It is saved."
    />
  );
  return [{ ...row, value: isOn ? "On" : "Off", action }];
}

export function VendorSettings(): ReactNode {
  const magento = useRead("getMagentoSettings", []);
  const rows = [
    ...useStockRows(),
    ...switchRow(
      { label: "Magento accepts unknown SKUs", about: "One that was never counted reads as a product with no stock" },
      magento.data?.acceptUnknownSkus,
      "putMagentoSettings",
      (client, acceptUnknownSkus) => client.putMagentoSettings({ acceptUnknownSkus }),
    ),
    ...switchRow(
      { label: "Magento's pickup search is public", about: "A storefront can then call it without a token" },
      useRead("getPickupSearch", []).data?.open,
      "putPickupSearch",
      (client, open) => client.putPickupSearch({ open }),
    ),
  ];
  return (
    <Card title="The vendors' APIs">
      <Loaded query={magento}>
        {() => (
          <Rows
            items={rows}
            keyOf={({ label }) => label}
            columns={[
              { title: "Setting", cell: ({ label, about }) => <Named name={label} aside={about} /> },
              { title: "Value", cell: ({ value }) => <b className="name">{value}</b> },
            ]}
            actions={({ action }) => action}
          />
        )}
      </Loaded>
    </Card>
  );
}
