import { Group } from "@mantine/core";
import type { ReactNode } from "react";
import { useAll, useRead } from "../../api/reads.ts";
import { FormDialog, Removal } from "../../forms/dialog.tsx";
import { underNewName } from "../../forms/editor.tsx";
import { TextField } from "../../forms/fields.tsx";
import { useLocationOptions, useStockOptions } from "../../forms/set-up-fields.tsx";
import { Filter, SearchBox, useParameter } from "../../parts/filters.tsx";
import { Card, Page } from "../../parts/layout.tsx";
import { Loaded } from "../../parts/states.tsx";
import { DistanceProvider } from "./distance-provider.tsx";
import { changeableFirst, SettingsCard } from "./settings-card.tsx";

export function Settings(): ReactNode {
  const [sku, setSku] = useParameter("sku");
  const [chosenType, setItemType] = useParameter("itemType");
  // A SKU has its own type.
  const itemType = sku ? undefined : chosenType;
  const types = useAll("listItemTypes", []).data?.map(({ code }) => ({ value: code, label: code }));
  const [stock, setStock] = useParameter("stock");
  const [location, setLocation] = useParameter("location");
  const query = useRead("getSettings", [{ sku, itemType, stock, location }], { keepsLast: true });
  return (
    <Page
      title="Settings"
      about="A value comes from the first that has one: the SKU at the place, the SKU, its item type, the place, the whole shop."
      actions={
        <>
          {itemType && (
            <Removal
              needs="deleteItemType"
              look="plain"
              what={`the item type ${itemType}`}
              about="No SKU may have it."
              remove={(client) => client.deleteItemType(itemType)}
              onDone={() => setItemType()}
            />
          )}
          {!sku && <NewItemType onMade={setItemType} />}
        </>
      }
    >
      <Card>
        <Group align="end" gap="sm">
          <SearchBox label="SKU" placeholder="Every SKU" value={sku} onChange={setSku} />
          {!sku && (
            <Filter label="Item type" any="Every type" options={types} value={itemType} onChange={setItemType} />
          )}
          <Filter label="Stock" any="Every stock" options={useStockOptions()} value={stock} onChange={setStock} />
          <Filter
            label="Location"
            any="Every location"
            options={useLocationOptions()}
            value={location}
            onChange={setLocation}
          />
        </Group>
      </Card>
      <Loaded query={query}>
        {(explained) =>
          changeableFirst(explained).map((section) => (
            <SettingsCard key={section.title} section={section} explained={explained} />
          ))
        }
      </Loaded>
      {!(sku || itemType || stock || location) && <DistanceProvider />}
    </Page>
  );
}

function NewItemType({ onMade }: { onMade(code?: string): void }): ReactNode {
  return (
    <FormDialog
      needs="patchSettings"
      label="New item type"
      look="plain"
      title="New item type"
      about="SKUs of one type share its rules for quantities in an order."
      verb="Create"
      submit={(client, { itemType }: { itemType: string }) =>
        underNewName("itemType", client.patchSettings({ itemType, values: {}, ifMatch: null }))
      }
      onDone={({ itemType }) => onMade(itemType)}
    >
      <TextField name="itemType" label="Code" required />
    </FormDialog>
  );
}
