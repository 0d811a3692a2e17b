import { Badge, SegmentedControl, Text, UnstyledButton } from "@mantine/core";
import { ChevronRight } from "lucide-react";
import type { ReactNode } from "react";
import type { OperationName } from "#apps/client";
import { type Pages, usePages } from "../../api/pages.ts";
import { useSession } from "../../api/session.ts";
import { useParameter } from "../../parts/filters.tsx";
import { counted, joined, time } from "../../parts/format.ts";
import { Card } from "../../parts/layout.tsx";
import { Pager } from "../../parts/pager.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { titleOf } from "./scans/steps.ts";
import { changeFloor, type Floor, withTask } from "./scans/store.ts";
import { keyOf, listed, type Subject } from "./scans/task.ts";

const FEW = { limit: 10 };
const FRESH = { every: 15_000 };

interface Props {
  floor: Floor;
  location: string;
  onOpen(subject: Subject): void;
}

const KINDS: { value: string; label: string; needs: OperationName[]; List(props: Props): ReactNode }[] = [
  { value: "pick", label: "Pick", needs: ["makePickList", "updateFulfillment"], List: ToPick },
  { value: "receive", label: "Receive", needs: ["getInbound", "receiveInbound"], List: ToReceive },
  { value: "count", label: "Count", needs: ["getStocktake", "countStocktakeLines"], List: ToCount },
];

interface Row {
  title: string;
  about: string;
  flag?: string | false;
}

/** What there is to do at a location, for those who have no paper to scan. */
export function WaitingWork(props: Props): ReactNode {
  const { can } = useSession();
  const { tasks } = props.floor;
  const [chosen, choose] = useParameter("work");
  const kinds = KINDS.filter(({ needs }) => needs.every(can));
  const kind = kinds.find(({ value }) => value === chosen) ?? kinds[0];
  return (
    <>
      {tasks[0] && (
        <Card title="Begun, and not booked">
          <div>
            {tasks.map((task) => (
              <WorkButton
                key={keyOf(task)}
                title={titleOf(task)}
                about={listed(task.entries)}
                onClick={() => changeFloor((floor) => ({ ...withTask(floor, task), verdict: undefined }))}
              />
            ))}
          </div>
        </Card>
      )}
      {kinds[1] && (
        <SegmentedControl
          size="md"
          aria-label="Work"
          data={kinds.map(({ value, label }) => ({ value, label }))}
          value={kind?.value}
          onChange={choose}
        />
      )}
      {kind ? <kind.List {...props} /> : <Empty>This token needs to read what it may change.</Empty>}
    </>
  );
}

function ToPick(props: Props): ReactNode {
  return (
    <Work
      {...props}
      empty="No order waits here."
      pages={usePages("listWaitingFulfillments", FEW, { ...FRESH, of: [props.location] })}
      rowOf={({ orderId, fulfillmentId, recipientName, units, placedAt, shipping }) => ({
        subject: { kind: "pick", id: orderId, fulfillmentId },
        title: orderId,
        about: joined([recipientName, counted(units, "unit"), time(placedAt)]),
        flag: shipping?.type === "pickup" && "Pickup",
      })}
    />
  );
}

function ToReceive(props: Props): ReactNode {
  const where = ({ from, status }: { from?: string; status: string }): boolean => !from || status === "in_transit";
  return (
    <Work
      {...props}
      empty="No goods are on their way here."
      pages={usePages("listInbounds", { ...FEW, to: props.location, status: "under_way" }, { ...FRESH, where })}
      rowOf={({ id, from, supplier, reference, expectedAt, overdue }) => ({
        subject: { kind: "receive", id },
        title: id,
        about: joined([from ?? supplier, reference, time(expectedAt)]),
        flag: overdue && "Overdue",
      })}
    />
  );
}

function ToCount(props: Props): ReactNode {
  return (
    <Work
      {...props}
      empty="No stocktake is open here."
      pages={usePages("listStocktakes", { ...FEW, location: props.location, status: "open" }, FRESH)}
      rowOf={({ id, note, createdAt }) => ({
        subject: { kind: "count", id },
        title: id,
        about: joined([note, time(createdAt)]),
      })}
    />
  );
}

interface WorkProps<Item> extends Props {
  empty: string;
  pages: Pages<Item>;
  rowOf(item: Item): Row & { subject: Subject };
}

function Work<Item>({ empty, pages, rowOf, floor, onOpen }: WorkProps<Item>): ReactNode {
  const picked = new Set(floor.outbox.filter(({ task }) => task.kind === "pick").map(({ task }) => keyOf(task)));
  return (
    <Card>
      <Loaded query={pages.query}>
        {({ items }) => {
          const rows = items.map(rowOf).filter(({ subject }) => !picked.has(keyOf(subject)));
          return (
            <div>
              {rows.map(({ subject, ...row }) => (
                <WorkButton key={keyOf(subject)} {...row} onClick={() => onOpen(subject)} />
              ))}
              {rows.length === 0 && <Empty>{empty}</Empty>}
            </div>
          );
        }}
      </Loaded>
      <Pager {...pages} />
    </Card>
  );
}

function WorkButton({ title, about, flag, onClick }: Row & { onClick(): void }): ReactNode {
  return (
    <UnstyledButton className="floor-row" onClick={onClick}>
      <span className="name">
        <b>{title}</b>{" "}
        {flag && (
          <Badge component="span" color="yellow">
            {flag}
          </Badge>
        )}
        <Text span display="block" size="sm" c="dimmed">
          {about}
        </Text>
      </span>
      <ChevronRight size={20} />
    </UnstyledButton>
  );
}
