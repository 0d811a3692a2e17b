import {
  Autocomplete,
  Checkbox,
  MultiSelect,
  NativeSelect,
  NumberInput,
  Select,
  TagsInput,
  Textarea,
  TextInput,
} from "@mantine/core";
import { type ReactNode, useState } from "react";
import type { Option } from "../api/description.ts";
import { MOST_WITHOUT_SEARCH, optionsOf } from "../parts/filters.tsx";
import { type FieldProps, useField } from "./state.tsx";

export function TextField({ type, ...field }: FieldProps & { type?: "date" | "time" | "password" }): ReactNode {
  const { value = "", set, props } = useField<string>(field);
  return <TextInput {...props} type={type} value={value} onChange={({ target }) => set(target.value || undefined)} />;
}

// Only the user's own separator counts, or "1,000" would be read as 1.
const DECIMAL_SEPARATOR = (1.5).toLocaleString().includes(",") ? "," : ".";

export function NumberField(field: FieldProps): ReactNode {
  const { value, set, props } = useField<number>(field);
  // "1." and "-" are on the way to a number, and must stay as they were typed.
  const [typed, setTyped] = useState<string | number>("");
  const numberOf = (text: string | number): number | undefined => (/\d/.test(`${text}`) ? Number(text) : undefined);
  const change = (text: string | number): void => {
    setTyped(text);
    if (numberOf(text) !== value) set(numberOf(text));
  };
  return (
    <NumberInput
      {...props}
      hideControls
      decimalSeparator={DECIMAL_SEPARATOR}
      allowedDecimalSeparators={[DECIMAL_SEPARATOR]}
      value={numberOf(typed) === value ? typed : (value ?? "")}
      onChange={change}
    />
  );
}

/** An instant, entered in the browser's time zone. */
export function TimeField(field: FieldProps): ReactNode {
  const { value, set, props } = useField<string>(field);
  const at = value === undefined ? undefined : new Date(value);
  const local = at ? new Date(at.getTime() - 60_000 * at.getTimezoneOffset()).toISOString().slice(0, 16) : "";
  return (
    <TextInput
      {...props}
      type="datetime-local"
      max="9999-12-31T23:59"
      defaultValue={local}
      onChange={({ target }) => set(target.value ? new Date(target.value).toISOString() : undefined)}
    />
  );
}

export function CheckField({ byDefault = false, ...field }: FieldProps & { byDefault?: boolean }): ReactNode {
  const { value = byDefault, set, props } = useField<boolean>(field);
  return (
    <Checkbox {...props} aria-invalid={!!props.error} checked={value} onChange={({ target }) => set(target.checked)} />
  );
}

interface ChoiceProps extends FieldProps {
  options: readonly (string | Option)[];
  /** Turns an option's value into the field's, such as `Number`. */
  parse?(value: string): unknown;
  /** What the service takes an absent value for. There is then no empty choice. */
  byDefault?: string;
  onChoose?(value: string | undefined): void;
}

export const YES_OR_NO = {
  options: [
    { value: "true", label: "Yes" },
    { value: "false", label: "No" },
  ],
  parse: (text: string): boolean => text === "true",
};

export function ChoiceField({ options, parse = String, byDefault = "", onChoose, ...field }: ChoiceProps): ReactNode {
  const { value, set, props } = useField<unknown>(field);
  const chosen = value === undefined ? byDefault : String(value);
  const known = optionsOf(options);
  const data =
    chosen && !known.some((one) => one.value === chosen) ? [...known, { value: chosen, label: chosen }] : known;
  const choose = (next: string | null): void =>
    onChoose ? onChoose(next || undefined) : set(next ? parse(next) : undefined);
  if (data.length > MOST_WITHOUT_SEARCH) {
    return (
      <Select
        {...props}
        data={data}
        value={chosen || null}
        onChange={choose}
        searchable
        limit={50}
        clearable={!field.required}
      />
    );
  }
  const { placeholder = field.required ? "Choose…" : "None", ...rest } = props;
  const all = (field.required || byDefault) && chosen ? data : [{ value: "", label: placeholder }, ...data];
  return <NativeSelect {...rest} data={all} value={chosen} onChange={({ target }) => choose(target.value)} />;
}

/** Several of `options`, or without those, any words. */
export function ManyField({ options, parse = String, ...field }: Partial<ChoiceProps> & FieldProps): ReactNode {
  const { value = [], set, props } = useField<unknown[]>(field);
  const common = {
    ...props,
    placeholder: value.length > 0 ? undefined : props.placeholder,
    value: value.map(String),
    onChange: (values: string[]) => set(values.length > 0 ? values.map((one) => parse(one)) : undefined),
  };
  return options ? (
    <MultiSelect {...common} data={optionsOf(options)} searchable limit={100} />
  ) : (
    <TagsInput {...common} splitChars={[]} />
  );
}

/** Any text, with `options` to choose from. */
export function SuggestedField({ options, ...field }: FieldProps & { options: string[] }): ReactNode {
  const { value = "", set, props } = useField<string>(field);
  return (
    <Autocomplete {...props} data={options} limit={50} value={value} onChange={(text) => set(text || undefined)} />
  );
}

export function JsonField(field: FieldProps): ReactNode {
  const [unreadable, setUnreadable] = useState(false);
  const { value, set, props } = useField<unknown>(field, unreadable ? "Must be JSON" : undefined);
  const change = (text: string): void => {
    try {
      set(text.trim() ? JSON.parse(text) : undefined);
      setUnreadable(false);
    } catch {
      setUnreadable(true);
    }
  };
  return (
    <Textarea
      {...props}
      rows={3}
      resize="vertical"
      spellCheck={false}
      styles={{ input: { fontFamily: "var(--mantine-font-family-monospace)" } }}
      defaultValue={JSON.stringify(value, undefined, 2)}
      onChange={({ target }) => change(target.value)}
    />
  );
}
