import { Button, Group, NativeSelect, Select, TextInput } from "@mantine/core";
import { useDebouncedCallback } from "@mantine/hooks";
import { Search } from "lucide-react";
import { type ReactNode, type SyntheticEvent, useState } from "react";
import { useNavigate, useSearchParams } from "react-router";
import type { Option } from "../api/description.ts";
import { words } from "./format.ts";

export const TYPING_PAUSE_MS = 200;

/** A value that is kept in the address, so that a view can be reloaded and shared. */
export function useParameter<Value extends string = string>(
  name: string,
): [Value | undefined, (value?: string) => void] {
  const [parameters, setParameters] = useSearchParams();
  const set = (value?: string): void => {
    // Not from `parameters`, which a change just before this one has made stale.
    const next = new URLSearchParams(location.search);
    if (value) next.set(name, value);
    else next.delete(name);
    setParameters(next, { replace: true });
  };
  return [(parameters.get(name) || undefined) as Value | undefined, set];
}

export function optionsOf(values: readonly (string | Option)[]): Option[] {
  return values.map((value) => (typeof value === "string" ? { value, label: words(value) } : value));
}

/** An option for each key, under its label. */
export function labelled(labels: Record<string, string>): Option[] {
  return Object.entries(labels).map(([value, label]) => ({ value, label }));
}

interface Props {
  label: string;
  value: string | undefined;
  onChange(value?: string): void;
}

export function SearchBox({ label, value, onChange, placeholder }: Props & { placeholder?: string }): ReactNode {
  const [typed, setTyped] = useState<string>();
  const report = useDebouncedCallback(onChange, TYPING_PAUSE_MS);
  return (
    <TextInput
      type="search"
      label={label}
      placeholder={placeholder}
      leftSection={<Search size={16} />}
      flex="2 1 14rem"
      maw={420}
      value={typed ?? value ?? ""}
      onChange={({ target }) => {
        setTyped(target.value);
        report(target.value.trim());
      }}
      onBlur={() => {
        report.flush();
        setTyped(undefined);
      }}
    />
  );
}

/** Goes to the page of the record whose id is typed. */
export function FindBox({ label, pageOf }: { label: string; pageOf(id: string): string }): ReactNode {
  const [id, setId] = useState("");
  const navigate = useNavigate();
  const open = (event: SyntheticEvent): void => {
    event.preventDefault();
    if (id.trim()) void navigate(pageOf(id.trim()));
  };
  return (
    <Group component="form" onSubmit={open} align="end" gap={6} flex="2 1 16rem" maw={420} wrap="nowrap">
      <TextInput
        label={label}
        placeholder="Its id"
        leftSection={<Search size={16} />}
        flex={1}
        value={id}
        onChange={({ target }) => setId(target.value)}
      />
      <Button type="submit" variant="default">
        Open
      </Button>
    </Group>
  );
}

export const MOST_WITHOUT_SEARCH = 30;

interface FilterProps extends Props {
  /** Without any, as for a token that may not list them, there is no filter. */
  options: readonly (string | Option)[] | undefined;
  /** What to call the absence of a choice. */
  any?: string;
  hidesLabel?: boolean;
}

export function Filter({ label, value, onChange, options, any, hidesLabel }: FilterProps): ReactNode {
  if (!options) return null;
  const common = { ...(hidesLabel ? { "aria-label": label } : { label, flex: "1 1 9rem" }), maw: 280 };
  const data = optionsOf(options);
  if (data.length > MOST_WITHOUT_SEARCH) {
    const choose = (chosen: string | null): void => onChange(chosen ?? undefined);
    return (
      <Select
        {...common}
        data={data}
        value={value ?? null}
        onChange={choose}
        placeholder={any}
        searchable
        limit={50}
        clearable
      />
    );
  }
  const all = any === undefined ? data : [{ value: "", label: any }, ...data];
  return (
    <NativeSelect
      {...common}
      data={all}
      value={value ?? ""}
      onChange={({ target }) => onChange(target.value || undefined)}
    />
  );
}
