import { TextInput } from "@mantine/core";
import type { ReactNode } from "react";
import { useSession } from "../../api/session.ts";
import { useLocations } from "../../api/set-up.ts";
import { Filter } from "../../parts/filters.tsx";
import { sameName } from "./scans/task.ts";

/** Absent for a token that may neither list locations nor is limited to some. */
function useChoices(): { value: string; label: string }[] | undefined {
  const { locations: limit } = useSession().caller;
  const all = useLocations().data?.map(({ code, name }) => ({ value: code, label: name }));
  return all ?? limit?.map((code) => ({ value: code, label: code }));
}

/** The location that was chosen, if this token has it, or else its only one. */
export function useWorkplace(chosen: string | undefined): string | undefined {
  const choices = useChoices();
  if (choices?.length === 1) return choices[0]?.value;
  return choices ? choices.find(({ value }) => sameName(value, chosen))?.value : chosen;
}

export function WorkplaceChoice({ value, onChange }: { value?: string; onChange(code?: string): void }): ReactNode {
  const choices = useChoices();
  if (useSession().can("listLocations") || choices) {
    const any = value ? undefined : "Choose…";
    return choices?.[1] && <Filter label="Location" options={choices} any={any} value={value} onChange={onChange} />;
  }
  return (
    <TextInput
      label="Location"
      placeholder="Its code"
      defaultValue={value}
      onBlur={({ target }) => onChange(target.value.trim() || undefined)}
      onKeyDown={({ key, currentTarget }) => key === "Enter" && currentTarget.blur()}
    />
  );
}
