import { ActionIcon, Button, CloseButton, Group, Text, TextInput } from "@mantine/core";
import { useDebouncedValue } from "@mantine/hooks";
import { ArrowLeft, CircleCheck, Info, Keyboard, Minus, OctagonX, Plus, ScanBarcode } from "lucide-react";
import { type ReactNode, type SyntheticEvent, useState } from "react";
import { newCommandId } from "#apps/client";
import { counted, quantity, total } from "../../parts/format.ts";
import { SkuText } from "../../parts/sku.tsx";
import { EntryDetails } from "./entry-details.tsx";
import { QuantityInput } from "./quantity-input.tsx";
import { booked, told } from "./scans/steps.ts";
import { changeFloor, changeTask, type Floor, openTaskOf } from "./scans/store.ts";
import { differencesIn, entriesOf, type Task, withEntry } from "./scans/task.ts";
import { Sheet } from "./sheet.tsx";

const THUMB = 50;
// A look-up that takes longer than this is taken for a network that is down.
const SLOW_MS = 800;
const ICONS = { good: CircleCheck, note: Info, bad: OctagonX, idle: ScanBarcode };

interface Props {
  floor: Floor;
  isBehind: boolean;
  onCode(code: string): void;
}

/** The last scan's verdict and every control, at the bottom of the screen. */
export function Dock({ floor, isBehind, onCode }: Props): ReactNode {
  const task = openTaskOf(floor);
  const [isTyping, setIsTyping] = useState(false);
  const leave = (): void => changeFloor((now) => ({ ...now, openKey: undefined, verdict: undefined }));
  return (
    <div className="floor-dock">
      <Banner floor={floor} task={task} />
      {task?.selectedSku && (
        <fieldset disabled={isBehind}>
          <Stepper key={task.selectedSku} task={task} sku={task.selectedSku} />
        </fieldset>
      )}
      {task ? (
        <Group gap="xs" wrap="nowrap">
          <ActionIcon variant="default" size={THUMB} aria-label="Back to all work" disabled={isBehind} onClick={leave}>
            <ArrowLeft />
          </ActionIcon>
          <ActionIcon variant="default" size={THUMB} aria-label="Type a code" onClick={() => setIsTyping(true)}>
            <Keyboard />
          </ActionIcon>
          <Finish task={task} isBehind={isBehind} />
        </Group>
      ) : (
        <Button size="lg" variant="default" leftSection={<Keyboard />} onClick={() => setIsTyping(true)}>
          Type a code
        </Button>
      )}
      {isTyping && <CodeForm onCode={onCode} onClose={() => setIsTyping(false)} />}
    </div>
  );
}

function Banner({ floor: { verdict, inbox, location }, task }: { floor: Floor; task?: Task }): ReactNode {
  const waiting = {
    tone: "note" as const,
    title: `${counted(inbox.length, "scan")} kept`,
    detail: location ? "Waiting for the network. You can go on scanning." : "Choose the location.",
  };
  const idle = {
    tone: "idle" as const,
    title: "Ready to scan",
    detail: task ? undefined : "A packing slip, a delivery note or a shelf.",
  };
  const isSlow = useDebouncedValue(inbox[0]?.id, SLOW_MS)[0] === inbox[0]?.id && inbox.length > 0;
  const { tone, title, detail } = isSlow ? waiting : (verdict ?? idle);
  const Icon = ICONS[tone];
  return (
    <div role="status" aria-label="Last scan">
      <div key={verdict?.id} className="floor-verdict" data-tone={tone}>
        <Icon size={30} />
        <div className="name">
          <b>{title}</b> <div>{detail}</div>
        </div>
      </div>
    </div>
  );
}

function Stepper({ task, sku }: { task: Task; sku: string }): ReactNode {
  const [showsDetails, setShowsDetails] = useState(false);
  const entry = entriesOf(task, sku).at(-1);
  const { quantity: units = 0 } = entry ?? {};
  const isShelfMissing = task.kind === "count" && task.shelves && !task.shelf;
  const set = (quantity: number | undefined): void =>
    changeTask((now) =>
      withEntry(now, sku, new Date().toISOString(), (before) =>
        quantity === undefined ? undefined : { ...before, quantity },
      ),
    );
  if (isShelfMissing) return null;
  // In a count, 0 says that there are none. Taking the last scan back must not say that.
  return (
    <Group gap="xs" wrap="nowrap" align="start">
      <ActionIcon
        variant="default"
        size={THUMB}
        aria-label="One fewer"
        onClick={() => set(units > 1 ? total([units, -1]) : undefined)}
      >
        <Minus />
      </ActionIcon>
      <QuantityInput
        flex={1}
        aria-label={`Units of ${sku}`}
        classNames={{ input: "floor-units" }}
        value={entry?.quantity}
        onChange={(typed) => set(task.kind === "count" ? typed : typed || undefined)}
      />
      <ActionIcon variant="default" size={THUMB} aria-label="One more" onClick={() => set(total([units, 1]))}>
        <Plus />
      </ActionIcon>
      {task.kind !== "pick" && (
        <Button size="lg" px="sm" fz="md" variant="default" disabled={!entry} onClick={() => setShowsDetails(true)}>
          Details
        </Button>
      )}
      {showsDetails && <EntryDetails task={task} sku={sku} onClose={() => setShowsDetails(false)} />}
    </Group>
  );
}

function book(options?: { isShort: boolean }): void {
  const id = newCommandId();
  changeFloor((floor) => told(booked(floor, id, options), id));
}

const VERBS = { receive: "Book the receipt", pick: "Pack", count: "Book the count" };

function Finish({ task, isBehind }: { task: Task; isBehind: boolean }): ReactNode {
  const [isAsking, setIsAsking] = useState(false);
  const missing = task.kind === "pick" ? differencesIn(task).filter((line) => line.quantity > 0) : [];
  const look = { size: "lg", flex: 1, px: "xs", disabled: isBehind };
  if (missing.length === 0) {
    return (
      <Button {...look} onClick={() => book()}>
        {VERBS[task.kind]}
      </Button>
    );
  }
  const reject = (): void => {
    setIsAsking(false);
    book({ isShort: true });
  };
  return (
    <>
      <Button {...look} variant="default" onClick={() => setIsAsking(true)}>
        Cannot find all
      </Button>
      {isAsking && (
        <Sheet title="Report these as not found?" onClose={() => setIsAsking(false)}>
          {missing.map((line) => (
            <div key={line.sku}>
              <b>{quantity(line.quantity)}</b> × <SkuText sku={line.sku} />
            </div>
          ))}
          <Text size="sm" c="dimmed">
            The order looks for them at another location, and they stop selling here until they are counted.
            {task.entries[0] && " What you have picked is packed."}
          </Text>
          <Button size="lg" color="red" disabled={isBehind} onClick={reject}>
            They are not here
          </Button>
          <Button size="lg" variant="default" onClick={() => setIsAsking(false)}>
            Keep looking
          </Button>
        </Sheet>
      )}
    </>
  );
}

/** For a label that will not scan, and for a scanner that types only into a field. It stays open for the next code. */
function CodeForm({ onCode, onClose }: Pick<Props, "onCode"> & { onClose(): void }): ReactNode {
  const [code, setCode] = useState("");
  const send = (event: SyntheticEvent): void => {
    event.preventDefault();
    if (code.trim()) onCode(code.trim());
    setCode("");
  };
  return (
    <form onSubmit={send}>
      <TextInput
        size="lg"
        aria-label="Barcode, SKU or number"
        placeholder="Barcode, SKU or number"
        autoFocus
        autoComplete="off"
        autoCapitalize="none"
        spellCheck={false}
        enterKeyHint="go"
        value={code}
        onChange={({ target }) => setCode(target.value)}
        rightSection={<CloseButton size="xl" aria-label="Stop typing" onClick={onClose} />}
      />
    </form>
  );
}
