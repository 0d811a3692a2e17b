import { Button, Group, Paper, Stack, Text, TextInput } from "@mantine/core";
import { type KeyboardEvent, type ReactNode, useState } from "react";
import { newCommandId, Problem, type Schemas } from "#apps/client";
import { useChanged } from "../../api/changes.ts";
import { useSession } from "../../api/session.ts";
import { change, counted, quantity, total } from "../../parts/format.ts";
import { Aside } from "../../parts/layout.tsx";
import { SkuText } from "../../parts/sku.tsx";
import { Failure, messageOf } from "../../parts/states.tsx";
import { asTyped, QUANTITY_HINT, typedQuantity } from "./typed-quantity.ts";

/** A figure that was typed over a level's on hand. */
interface Edit {
  sku: string;
  text: string;
  /** The on hand that was shown when the typing began. */
  seen: number;
  /** The on hand that the service had instead, when it refused the count. */
  found?: number;
}

export interface CountInPlace {
  /** For a level's row. */
  cell(level: Schemas["Level"]): ReactNode;
  /** The button that books all the edits, also those on other pages, and what stands in its way. */
  bar: ReactNode;
}

export function useCountInPlace(location: string): CountInPlace {
  const { client } = useSession();
  const changed = useChanged();
  // Other figures are another command. The same ones keep their id, so that a lost answer can be asked for again.
  const [{ edits, id }, setDraft] = useState({ edits: [] as Edit[], id: newCommandId() });
  const [failure, setFailure] = useState<string>();
  const [isSending, setIsSending] = useState(false);
  const setEdits = (next: Edit[]): void => {
    setDraft({ edits: next, id: newCommandId() });
    setFailure(undefined);
  };
  const replace = (sku: string, edit?: Edit): void =>
    setEdits([...edits.filter((one) => one.sku !== sku), ...(edit ? [edit] : [])]);

  async function book(): Promise<void> {
    const unreadable = edits.filter(({ text }) => typedQuantity(text) === undefined).map(({ sku }) => sku);
    if (unreadable[0]) return setFailure(`${QUANTITY_HINT}, for ${unreadable.join(", ")}.`);
    const counts = edits.map(({ sku, text, seen }) => ({
      sku,
      location,
      quantity: typedQuantity(text) ?? 0,
      expectedOnHand: seen,
    }));
    setIsSending(true);
    try {
      await client.count({ id, counts });
      setEdits([]);
      changed(`Booked ${counted(counts.length, "count")}.`);
    } catch (error) {
      const moved = error instanceof Problem && error.code === "stale_version" ? error.errors : [];
      const foundAt = (at: number): unknown => moved.find(({ path }) => path.startsWith(`counts[${at}]`))?.onHand;
      if (moved[0]) setEdits(edits.map((edit, at) => ({ ...edit, found: foundAt(at) as number | undefined })));
      else setFailure(messageOf(error));
      changed();
    }
    setIsSending(false);
  }

  const conflicts = edits.filter(({ found }) => found !== undefined);
  return {
    cell: (level) => (
      <Cell
        level={level}
        edit={edits.find(({ sku }) => sku === level.sku)}
        isLocked={isSending}
        onEdit={(edit) => replace(level.sku, edit)}
      />
    ),
    bar: edits[0] && (
      <Paper withBorder shadow="md" p="sm" pos="sticky" bottom={8} role="region" aria-label="Edited counts">
        <Stack gap="xs">
          {failure && <Failure>{failure}</Failure>}
          {conflicts[0] && (
            <Stack gap="xs" mah="45dvh" style={{ overflowY: "auto" }}>
              <Text role="alert" size="sm" fw={600}>
                Nothing was booked, since goods have moved while you typed. When did you count?
              </Text>
              {conflicts.map((edit) => (
                <Conflict key={edit.sku} edit={edit} onSettle={(settled) => replace(edit.sku, settled)} />
              ))}
            </Stack>
          )}
          <Group justify="end" gap="xs">
            <Button variant="default" disabled={isSending} onClick={() => setEdits([])}>
              Discard
            </Button>
            <Button loading={isSending} disabled={conflicts.length > 0} onClick={book}>
              Book {counted(edits.length, "count")}
            </Button>
          </Group>
        </Stack>
      </Paper>
    ),
  };
}

/** Enter and the arrows go down and up the column, as in a spreadsheet. */
function move(event: KeyboardEvent<HTMLInputElement>): void {
  const { key, currentTarget: input } = event;
  const step = { Enter: 1, ArrowDown: 1, ArrowUp: -1 }[key];
  if (!step) return;
  event.preventDefault();
  const column = [...(input.closest("tbody")?.querySelectorAll<HTMLInputElement>("input[inputmode=decimal]") ?? [])];
  column[column.indexOf(input) + step]?.focus();
}

interface CellProps {
  level: Schemas["Level"];
  edit?: Edit;
  isLocked: boolean;
  onEdit(edit?: Edit): void;
}

function Cell({ level: { sku, onHand }, edit, isLocked, onEdit }: CellProps): ReactNode {
  const seen = edit?.seen ?? onHand;
  const typed = edit && typedQuantity(edit.text);
  return (
    <div style={{ display: "inline-block" }}>
      <TextInput
        size="xs"
        w={88}
        aria-label={`On hand of ${sku}`}
        inputMode="decimal"
        enterKeyHint="next"
        autoComplete="off"
        styles={{
          input: {
            textAlign: "right",
            fontSize: "1rem",
            ...(edit && { fontWeight: 700, background: "var(--mantine-color-yellow-light)" }),
          },
        }}
        readOnly={isLocked}
        error={edit && (typed === undefined || edit.found !== undefined)}
        value={edit?.text ?? asTyped(onHand)}
        onFocus={({ target }) => target.select()}
        onChange={({ target }) => onEdit({ sku, seen, text: target.value })}
        onBlur={() => edit && !isLocked && (typed === seen || edit.text.trim() === "") && onEdit(undefined)}
        onKeyDown={(event) => (event.key === "Escape" && !isLocked ? onEdit(undefined) : move(event))}
      />
      <Aside>{typed !== undefined && typed !== seen && `was ${quantity(seen)}`}</Aside>
    </div>
  );
}

function Conflict({ edit, onSettle }: { edit: Edit; onSettle(edit: Edit): void }): ReactNode {
  const { sku, text, seen, found = seen } = edit;
  const typed = typedQuantity(text) ?? 0;
  const moved = total([found, -seen]);
  const choice = (label: string, units: number): ReactNode => (
    <Button size="xs" variant="default" onClick={() => onSettle({ sku, seen: found, text: asTyped(units) })}>
      {label}: book {quantity(units)}
    </Button>
  );
  return (
    <Group justify="space-between" gap="xs" role="group" aria-label={sku}>
      <Text size="sm" component="div">
        <SkuText sku={sku} /> went from {quantity(seen)} to {quantity(found)} ({change(moved)}). You typed{" "}
        {quantity(typed)}.
      </Text>
      <Group gap="xs">
        {choice("Before that", Math.max(0, total([typed, moved])))}
        {choice("After it", typed)}
      </Group>
    </Group>
  );
}
