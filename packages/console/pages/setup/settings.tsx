import { Badge, Group } from "@mantine/core";
import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#client";
import { useAll, useRead } from "../../api/reads.ts";
import { useStockName } from "../../api/set-up.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { ChoiceField, NumberField, TextField, YES_OR_NO } from "../../forms/fields.tsx";
import { useLocationOptions, useStockOptions } from "../../forms/set-up-fields.tsx";
import { Action } from "../../parts/action.tsx";
import { Filter, SearchBox, useParameter } from "../../parts/filters.tsx";
import { joined, quantity } from "../../parts/format.ts";
import { Aside, Card, Page } from "../../parts/layout.tsx";
import { Rows } from "../../parts/rows.tsx";
import { Loaded } from "../../parts/states.tsx";
import { DistanceProvider } from "./distance-provider.tsx";
import { SECTIONS, type Section, type Setting, type SettingName } from "./setting-kinds.ts";

type Explained = Schemas["Settings"];
type Scope = Omit<BodyOf<"patchSettings">, "values">;
type Source = Explained["sources"][SettingName];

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
      actions={!sku && <NewItemType onMade={setItemType} />}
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
      submit={(client, { itemType }: Scope) => client.patchSettings({ itemType, values: {} })}
      onDone={({ itemType }) => onMade(itemType)}
    >
      <TextField name="itemType" label="Code" required />
    </FormDialog>
  );
}

/** The layer that a change in this view writes, if the section's settings have one there. */
function layerOf(
  { place, isOfProfile }: Section,
  { sku, itemType, stock, location }: Scope,
): [Source, Scope] | undefined {
  if (itemType !== undefined) return isOfProfile ? ["itemType", { itemType }] : undefined;
  if (stock === undefined && location === undefined) return sku === undefined ? ["global", {}] : ["sku", { sku }];
  if (place === "stock")
    return stock === undefined ? undefined : [sku === undefined ? "stock" : "skuAtStock", { sku, stock }];
  return location === undefined ? undefined : [sku === undefined ? "location" : "skuAtLocation", { sku, location }];
}

function changeableFirst(scope: Scope): Section[] {
  return SECTIONS.toSorted((a, b) => Number(!layerOf(a, scope)) - Number(!layerOf(b, scope)));
}

function shown(value: unknown, { input }: Setting): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (Array.isArray(input)) return input.find((option) => option.value === value)?.label ?? String(value);
  return typeof value === "number" ? quantity(value) : String(value || "None");
}

function SettingsCard({ section, explained }: { section: Section; explained: Explained }): ReactNode {
  const { values, sources, sku, stock, location } = explained;
  const stockName = useStockName()(stock ?? 0);
  const [layer, scope] = layerOf(section, explained) ?? [];
  const names: Record<Source, string> = {
    skuAtStock: `${sku} in ${stockName}`,
    skuAtLocation: `${sku} at ${location}`,
    sku: `${sku} everywhere`,
    itemType: joined(["Item type", values.itemType ?? explained.itemType], " "),
    stock: stockName,
    location: location ?? "The stock's locations",
    global: "The whole shop",
    default: "The default",
  };
  // Only a SKU has an item type.
  const settings = Object.entries(section.settings).filter(([name]) => name !== "itemType" || layer === "sku");
  const rows = settings.map(([name, setting]) => ({ ...setting, name: name as SettingName }));
  return (
    <Card
      title={section.title}
      about={layer ? `Changes apply to: ${names[layer]}` : `Set for a ${section.place}, a SKU or the whole shop.`}
    >
      <div className="settings">
        <Rows
          items={rows}
          keyOf={({ name }) => name}
          columns={[
            {
              title: "Setting",
              cell: ({ label, about }) => (
                <>
                  {label}
                  <Aside>{about}</Aside>
                </>
              ),
            },
            { title: "Value", cell: (row) => <b className="name">{shown(values[row.name], row)}</b> },
            {
              title: "Comes from",
              cell: ({ name }) =>
                sources[name] === layer ? (
                  <Badge>Set here</Badge>
                ) : (
                  <span className="name">{names[sources[name]]}</span>
                ),
            },
            {
              title: "Actions",
              kind: "actions",
              cell: (row) =>
                scope && (
                  <>
                    {sources[row.name] === layer && (
                      <Action
                        needs="patchSettings"
                        label="Inherit"
                        run={(client) => client.patchSettings({ ...scope, values: { [row.name]: null } })}
                        done={`${row.label} is inherited again.`}
                      />
                    )}
                    <ChangeDialog
                      {...row}
                      value={values[row.name]}
                      scope={scope}
                      about={`For: ${layer && names[layer]}`}
                    />
                  </>
                ),
            },
          ]}
        />
      </div>
    </Card>
  );
}

function ChangeDialog({
  name,
  label,
  about,
  input,
  value,
  scope,
}: Setting & { name: SettingName; value: unknown; scope: Scope }): ReactNode {
  const field = { name: ["values", name], label, required: true };
  return (
    <FormDialog
      needs="patchSettings"
      label="Change"
      title={label}
      about={about}
      verb="Save"
      initial={{ values: { [name]: value === "" ? undefined : value } }}
      submit={(client, { values }: BodyOf<"patchSettings">) => client.patchSettings({ ...scope, values })}
      done={`${label} is saved.`}
    >
      {input === "number" && <NumberField {...field} />}
      {input === "text" && <TextField {...field} />}
      {input === "yesOrNo" && <ChoiceField {...field} {...YES_OR_NO} />}
      {Array.isArray(input) && <ChoiceField {...field} options={input} />}
    </FormDialog>
  );
}
