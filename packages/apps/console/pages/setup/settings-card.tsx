import { Badge } from "@mantine/core";
import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { useItem, withName } from "../../api/items.ts";
import { useRead } from "../../api/reads.ts";
import { useStockName } from "../../api/set-up.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { ChoiceField, NumberField, TextField, YES_OR_NO } from "../../forms/fields.tsx";
import type { Draft } from "../../forms/form.tsx";
import { ifUnchanged } from "../../forms/overtaken.ts";
import { Action } from "../../parts/action.tsx";
import { joined, quantity } from "../../parts/format.ts";
import { Aside, Card } from "../../parts/layout.tsx";
import { Rows } from "../../parts/rows.tsx";
import { SECTIONS, type Section, type Setting, type SettingName } from "./setting-kinds.ts";

type Explained = Schemas["Settings"];
type Patch = BodyOf<"patchSettings">;
type Scope = Pick<Patch, "sku" | "itemType" | "stock" | "location">;
type Source = Explained["sources"][SettingName];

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

export function changeableFirst(scope: Scope): Section[] {
  return SECTIONS.toSorted((a, b) => Number(!layerOf(a, scope)) - Number(!layerOf(b, scope)));
}

function shown(value: unknown, { input }: Setting): string {
  if (typeof value === "boolean") return value ? "Yes" : "No";
  if (Array.isArray(input)) return input.find((option) => option.value === value)?.label ?? String(value);
  return typeof value === "number" ? quantity(value) : String(value || "None");
}

export function SettingsCard({ section, explained }: { section: Section; explained: Explained }): ReactNode {
  const { values, sources, sku, stock, location } = explained;
  const item = useItem(sku);
  const named = sku && withName(sku, item);
  const stockName = useStockName()(stock ?? 0);
  const [layer, scope] = layerOf(section, explained) ?? [];
  const names: Record<Source, string> = {
    skuAtStock: `${named} in ${stockName}`,
    skuAtLocation: `${named} at ${location}`,
    sku: `${named} everywhere`,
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
          ]}
          actions={(row) =>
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
                <ChangeDialog {...row} value={values[row.name]} scope={scope} about={`For: ${layer && names[layer]}`} />
              </>
            )
          }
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
  // The page's own etag is of what it shows, which may be a stock and a location at once.
  const etag = useRead("getSettings", [scope]).data?.etag;
  const editable = (now: unknown, etag?: string): Draft<Patch> => ({
    values: { [name]: now === "" ? undefined : now },
    etag,
  });
  if (etag === undefined) return null;
  return (
    <FormDialog
      needs="patchSettings"
      label="Change"
      title={label}
      about={about}
      verb="Save"
      initial={editable(value, etag)}
      latest={(client) => client.getSettings(scope).then((saved) => editable(saved.values[name], saved.etag))}
      submit={(client, patch: Patch) => client.patchSettings({ ...scope, ...ifUnchanged(patch) })}
      done={`${label} is saved.`}
    >
      {input === "number" && <NumberField {...field} />}
      {input === "text" && <TextField {...field} />}
      {input === "yesOrNo" && <ChoiceField {...field} {...YES_OR_NO} />}
      {Array.isArray(input) && <ChoiceField {...field} options={input} />}
    </FormDialog>
  );
}
