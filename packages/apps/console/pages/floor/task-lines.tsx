import { Group, Paper, Progress, Switch, Text, UnstyledButton } from "@mantine/core";
import { Check } from "lucide-react";
import { type ReactNode, useEffect, useEffectEvent, useRef } from "react";
import { useRead } from "../../api/reads.ts";
import { joined, quantity, total } from "../../parts/format.ts";
import { Pager, useLocalPages } from "../../parts/pager.tsx";
import { SkuText } from "../../parts/sku.tsx";
import { Empty } from "../../parts/states.tsx";
import { lotText } from "./papers/lot-text.ts";
import { changeTask } from "./scans/store.ts";
import { differencesIn, entriesOf, sameName, scannedOf, type Task, type Wanted, wantedOf } from "./scans/task.ts";

const PAGE_SIZE = 40;

/** What is wanted, and then what else has been scanned. */
export function TaskLines({ task }: { task: Task }): ReactNode {
  const others = new Set(task.entries.map(({ sku }) => sku).filter((sku) => !wantedOf(task, sku)));
  const lines = [...(task.wanted ?? []), ...[...others].reverse().map((sku) => ({ sku }))];
  const pages = useLocalPages<Wanted>(lines, PAGE_SIZE);
  const selectedAt = lines.findIndex(({ sku }) => sameName(sku, task.selectedSku));
  const turnTo = useEffectEvent(pages.turnToItem);
  useEffect(() => {
    if (selectedAt >= 0) turnTo(selectedAt);
  }, [selectedAt]);
  return (
    <>
      {task.kind === "count" ? <Shelf task={task} /> : <Done task={task} />}
      <Paper withBorder px="xs" py={4}>
        {pages.items.map((line) => (
          <TaskLine key={line.sku} task={task} line={line} />
        ))}
        {lines.length === 0 && <Empty>Scan each unit or case. For many, scan one and type their number.</Empty>}
      </Paper>
      <Pager {...pages} />
    </>
  );
}

function Done({ task }: { task: Task }): ReactNode {
  const wanted = total((task.wanted ?? []).map((line) => line.quantity ?? 0));
  const done = total([wanted, ...differencesIn(task).map((line) => -Math.max(0, line.quantity))]);
  return (
    <Group gap="sm" wrap="nowrap">
      <Progress flex={1} size="lg" value={wanted > 0 ? (100 * done) / wanted : 100} aria-label="Scanned" />
      <Text size="sm" fw={600}>
        {quantity(done)} of {quantity(wanted)}
      </Text>
    </Group>
  );
}

function Shelf({ task }: { task: Task }): ReactNode {
  const { shelf, shelves, isRecount = false } = task;
  return (
    <Group justify="space-between" gap="xs">
      <Text fw={650} size="lg" className="name">
        {shelf ? `Shelf ${shelf}` : shelves ? `Scan a shelf: ${shelves.slice(0, 12).join(", ")}` : "No shelf"}
      </Text>
      <Switch
        size="md"
        label="Recount"
        labelPosition="left"
        checked={isRecount}
        onChange={({ target: { checked } }) => changeTask((now) => ({ ...now, isRecount: checked }))}
      />
    </Group>
  );
}

function TaskLine({ task, line }: { task: Task; line: Wanted }): ReactNode {
  const { sku, quantity: wanted, places = [] } = line;
  const entries = entriesOf(task, sku);
  const scanned = scannedOf(task, sku);
  const isSelected = sameName(sku, task.selectedSku);
  const button = useRef<HTMLButtonElement>(null);
  useEffect(() => {
    if (isSelected) button.current?.scrollIntoView({ block: "nearest" });
  }, [isSelected]);
  const state = wanted === undefined || scanned < wanted ? "open" : scanned === wanted ? "done" : "over";
  const remarks = entries.map(({ damaged, inspection, ...entry }) =>
    joined([
      lotText(entry) && `${quantity(entry.quantity)} of ${lotText(entry)}`,
      !!damaged && `${quantity(damaged)} damaged`,
      !!inspection && `${quantity(inspection)} to inspect`,
    ]),
  );
  return (
    <UnstyledButton
      ref={button}
      className="floor-row"
      aria-pressed={isSelected}
      data-state={state}
      onClick={() => changeTask((now) => ({ ...now, selectedSku: sku }))}
    >
      <span>
        <SkuText sku={sku} />
        {places.map((place) => (
          <Text key={JSON.stringify(place)} span display="block" size="sm" className="name">
            {place.storageLocation && <b className="floor-shelf">{place.storageLocation}</b>}{" "}
            {joined(
              [
                places[1] && `take ${quantity(place.quantity)}`,
                lotText(place),
                place.notOnHand && "not on hand in the books",
              ],
              ", ",
            )}
          </Text>
        ))}
        <Text span display="block" size="sm" c="dimmed" className="name">
          {joined(remarks, "\n")}
          {task.kind === "count" && isSelected && <CountedBefore task={task} sku={sku} />}
        </Text>
      </span>
      <span className="floor-figure">
        {state === "done" && <Check size={20} aria-label="All" />}
        <b>{wanted === undefined && !entries[0] ? "–" : quantity(scanned)}</b>
        {wanted !== undefined && ` / ${quantity(wanted)}`}
      </span>
    </UnstyledButton>
  );
}

/** So that no one counts a shelf a second time without knowing. */
function CountedBefore({ task, sku }: { task: Task; sku: string }): ReactNode {
  const lines = useRead("listStocktakeLines", [task.id, { sku }]).data?.items ?? [];
  const here = lines.filter(({ storageLocation = "" }) => sameName(storageLocation, task.shelf ?? ""));
  if (here.length === 0) return null;
  return (
    <Text span inherit display="block" fw={600}>
      {quantity(total(here.map((line) => line.quantity)))} counted here before. This{" "}
      {task.isRecount ? "replaces" : "adds to"} them.
    </Text>
  );
}
