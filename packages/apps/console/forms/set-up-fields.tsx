import { Autocomplete } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { type ReactNode, useEffect, useEffectEvent } from "react";
import type { Option } from "../api/description.ts";
import { useAll, useRead } from "../api/reads.ts";
import { useSession } from "../api/session.ts";
import { useChannels, useLocations, useStocks } from "../api/set-up.ts";
import { CONDITIONS, type Condition } from "../parts/conditions.ts";
import { labelled, TYPING_PAUSE_MS } from "../parts/filters.tsx";
import { Columns } from "../parts/layout.tsx";
import { ItemName } from "../parts/sku.tsx";
import { ChoiceField, NumberField, SuggestedField, TextField } from "./fields.tsx";
import { type FieldProps, useField } from "./state.tsx";

export function useLocationOptions(among?: string[]): Option[] | undefined {
  const all = useLocations().data?.map(({ code, name }) => ({ value: code, label: `${name} (${code})` }));
  return among && all ? all.filter(({ value }) => among.includes(value)) : all;
}

export function useStockOptions(): Option[] | undefined {
  return useStocks().data?.map(({ id, name }) => ({ value: `${id}`, label: name }));
}

/** A token that may not read set-up types the code. */
export function LocationField({ among, ...field }: Partial<FieldProps> & { among?: string[] }): ReactNode {
  const options = useLocationOptions(among);
  const props = { name: "location", label: "Location", ...field };
  return useSession().can("listLocations") ? (
    <ChoiceField {...props} options={options ?? []} />
  ) : (
    <TextField {...props} />
  );
}

export function StockField(field: Partial<FieldProps>): ReactNode {
  const options = useStockOptions();
  const props = { name: "stock", label: "Stock", ...field };
  return useSession().can("listStocks") ? (
    <ChoiceField {...props} options={options ?? []} parse={Number} />
  ) : (
    <NumberField {...props} />
  );
}

export function ChannelField(field: Partial<FieldProps>): ReactNode {
  const options = useChannels().data?.map(({ code }) => ({ value: code, label: code }));
  const props = { name: "channel", label: "Channel", ...field };
  return useSession().can("listChannels") ? (
    <ChoiceField {...props} options={options ?? []} />
  ) : (
    <TextField {...props} />
  );
}

/** Only a rejection says that goods are missing, so that is no choice. */
export function ConditionField(field: Partial<FieldProps> & { byDefault?: Condition }): ReactNode {
  const options = labelled(CONDITIONS).filter(({ value }) => value !== "missing");
  return <ChoiceField name="condition" label="Condition" options={options} {...field} />;
}

export function useShelves(location: string | undefined): string[] {
  const shelves = useAll("listStorageLocations", [location ?? "", { limit: 1000 }], { enabled: Boolean(location) });
  return shelves.data?.map(({ code }) => code) ?? [];
}

export function ShelfField({ location, ...field }: Partial<FieldProps> & { location?: string }): ReactNode {
  return <SuggestedField name="storageLocation" label="Shelf" options={useShelves(location)} {...field} />;
}

/** Suggests SKUs by their start, name or barcode, and takes new ones. */
export function SkuField(field: Partial<FieldProps>): ReactNode {
  const { value = "", set, props } = useField<string>({ name: "sku", label: "SKU", required: true, ...field });
  const [q] = useDebouncedValue(value.trim(), TYPING_PAUSE_MS);
  const found = useRead("listItems", [{ q, limit: 8 }], { enabled: q !== "" }).data?.items ?? [];
  const chosen = found.find(({ sku }) => sku.toLowerCase() === value.toLowerCase());
  // Or a scan would make a new SKU of the barcode's digits.
  const isScanned = (code: string): boolean =>
    /^\d{8,14}$/.test(value) && code.padStart(14, "0") === value.padStart(14, "0");
  const scanned = chosen ? undefined : found.find(({ barcodes }) => barcodes.some(isScanned))?.sku;
  const choose = useEffectEvent(set);
  useEffect(() => {
    if (scanned) choose(scanned);
  }, [scanned]);
  return (
    <Autocomplete
      {...props}
      description={chosen?.name ?? props.description}
      data={found.map(({ sku }) => sku).filter((sku) => sku !== value)}
      filter={({ options }) => options}
      renderOption={({ option }) => (
        <span className="name">
          <span className="sku">{option.value}</span>
          <ItemName item={found.find(({ sku }) => sku === option.value)} />
        </span>
      )}
      comboboxProps={{ width: "min(24rem, 100vw - 2rem)", position: "bottom-start" }}
      value={value}
      onChange={(sku) => set(sku || undefined)}
    />
  );
}

export function AddressFields(): ReactNode {
  return (
    <Columns width={9}>
      <TextField name="street" label="Street" />
      <TextField name="city" label="City" />
      <TextField name="region" label="Region" />
      <TextField name="postcode" label="Postcode" />
      <TextField name="country" label="Country" placeholder="Such as US" />
    </Columns>
  );
}
