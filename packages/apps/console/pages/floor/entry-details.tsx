import { Button, SimpleGrid, Text, TextInput } from "@mantine/core";
import type { ReactNode } from "react";
import { QuantityInput } from "./quantity-input.tsx";
import { changeTask } from "./scans/store.ts";
import { type Entry, sameName, type Task } from "./scans/task.ts";
import { Sheet } from "./sheet.tsx";

/** Goods sell to the end of the day that is printed on them, in the browser's time zone. */
function endOf(day: string): string | undefined {
  const end = new Date(`${day}T23:59:59`);
  return Number.isNaN(end.getTime()) ? undefined : end.toISOString();
}

function dayOf(expiresAt: string | undefined): string {
  if (!expiresAt) return "";
  const at = new Date(expiresAt);
  return new Date(at.getTime() - 60_000 * at.getTimezoneOffset()).toISOString().slice(0, 10);
}

/** What a scan cannot say of a SKU: its batches, and how many are damaged. */
export function EntryDetails({ task, sku, onClose }: { task: Task; sku: string; onClose(): void }): ReactNode {
  const places = task.entries.flatMap((entry, at) => (sameName(entry.sku, sku) ? [{ entry, at }] : []));
  const isReceipt = task.kind === "receive";
  const add = (): void =>
    changeTask((now) => ({ ...now, entries: [...now.entries, { sku, quantity: 0, at: new Date().toISOString() }] }));
  return (
    <Sheet title={sku} onClose={onClose}>
      {places.map(({ entry, at }) => {
        const set = (fields: Partial<Entry>): void =>
          changeTask((now) => ({
            ...now,
            entries: now.entries.map((one, i) => (i === at ? { ...one, ...fields } : one)),
          }));
        return (
          <SimpleGrid key={at} cols={2} spacing="xs" verticalSpacing="xs" className="floor-entry">
            <QuantityInput
              size="md"
              label="Units"
              value={entry.quantity}
              onChange={(quantity = 0) => set({ quantity })}
            />
            <QuantityInput
              size="md"
              label="Of them damaged"
              value={entry.damaged}
              onChange={(damaged) => set({ damaged })}
            />
            {isReceipt ? (
              <>
                <TextInput
                  size="md"
                  label="Batch"
                  maxLength={128}
                  defaultValue={entry.batch}
                  onChange={({ target }) => set({ batch: target.value.trim() || undefined })}
                  onKeyDown={({ key, currentTarget }) => key === "Enter" && currentTarget.blur()}
                />
                <TextInput
                  size="md"
                  type="date"
                  label="Expires"
                  max="9999-12-30"
                  defaultValue={dayOf(entry.expiresAt)}
                  onChange={({ target }) => set({ expiresAt: endOf(target.value) })}
                />
              </>
            ) : (
              <QuantityInput
                size="md"
                label="Of them to inspect"
                value={entry.inspection}
                onChange={(inspection) => set({ inspection })}
              />
            )}
          </SimpleGrid>
        );
      })}
      {isReceipt && (
        <Button size="lg" variant="default" onClick={add}>
          Add a batch
        </Button>
      )}
      {places[1] && (
        <Text size="sm" c="dimmed">
          Further scans go to the last batch.
        </Text>
      )}
      <Button size="lg" onClick={onClose}>
        Done
      </Button>
    </Sheet>
  );
}
