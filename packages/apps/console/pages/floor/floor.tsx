import { Group } from "@mantine/core";
import { notifications } from "@mantine/notifications";
import { type ReactNode, useEffect, useEffectEvent, useRef } from "react";
import { newCommandId } from "#apps/client";
import { useChanged } from "../../api/changes.ts";
import { useSession } from "../../api/session.ts";
import { useParameter } from "../../parts/filters.tsx";
import { Page } from "../../parts/layout.tsx";
import { Empty, messageOf } from "../../parts/states.tsx";
import { Backlog } from "./backlog.tsx";
import { Dock } from "./dock.tsx";
import { useWorkplace, WorkplaceChoice } from "./location.tsx";
import { useScanner } from "./scanner.ts";
import { learnBarcodes } from "./scans/goods.ts";
import { keepScan, readInbox } from "./scans/inbox.ts";
import { loadTask } from "./scans/opening.ts";
import { sendOutbox } from "./scans/outbox.ts";
import { opened, told } from "./scans/steps.ts";
import { changeFloor, type Floor, openTaskOf, readFloor, useFloor } from "./scans/store.ts";
import { bad, type Subject } from "./scans/task.ts";
import { signal } from "./signal.ts";
import { TaskLines } from "./task-lines.tsx";
import { WaitingWork } from "./waiting-work.tsx";
import "./floor.css";

const RETRY_MS = 3000;

export function FloorPage(): ReactNode {
  const { client } = useSession();
  const floor = useFloor();
  const task = openTaskOf(floor);
  const location = useWorkplace(floor.location);
  useDelivery(floor);
  useSignals(floor);
  useScanner(scan);

  useEffect(() => {
    if (location && location !== floor.location && !task) changeFloor((now) => ({ ...now, location }));
  }, [location, floor.location, task]);

  async function open(subject: Subject, at?: string): Promise<void> {
    const meaning = await loadTask(client, subject, at).catch(
      (error: unknown) => ({ is: "nothing to do", verdict: bad("It could not be opened", messageOf(error)) }) as const,
    );
    changeFloor((now) => {
      if (meaning.is === "task") return told(opened(now, meaning.task), newCommandId());
      return told({ floor: now, verdict: meaning.verdict }, newCommandId());
    });
  }

  useLink("inbound", (id) => open({ kind: "receive", id }));
  useLink("stocktake", (id) => open({ kind: "count", id }));

  // Scans that wait belong to what was open when they were made, so nothing else may change until they are read.
  const isBehind = floor.inbox.length > 0 && floor.location !== undefined;
  return (
    <div className="floor">
      <Page title={task?.title ?? "Floor"} about={task?.about}>
        <Backlog floor={floor} />
        <fieldset disabled={isBehind} className="floor-work">
          {task ? (
            <TaskLines key={floor.openKey} task={task} />
          ) : (
            <>
              <Group>
                <WorkplaceChoice
                  value={location}
                  onChange={(code) => changeFloor((now) => ({ ...now, location: code }))}
                />
              </Group>
              {location ? (
                <WaitingWork floor={floor} location={location} onOpen={(subject) => open(subject, location)} />
              ) : (
                <Empty>Choose the location where you work.</Empty>
              )}
            </>
          )}
        </fieldset>
      </Page>
      <Dock floor={floor} isBehind={isBehind} onCode={scan} />
    </div>
  );
}

function scan(code: string): void {
  try {
    keepScan(code);
  } catch (error) {
    signal("bad");
    notifications.show({ color: "red", title: "This browser could not keep the scan", message: messageOf(error) });
  }
}

/** Works the inbox and the outbox off as they fill, and tries again for as long as either has something. */
function useDelivery({ inbox, outbox, location }: Floor): void {
  const session = useSession();
  const changed = useEffectEvent(useChanged());
  const unsent = outbox.filter(({ refusal }) => refusal === undefined).length;
  const backlog = JSON.stringify([location, inbox.at(-1)?.id, unsent]);

  useEffect(() => {
    const deliver = (): void => {
      void readInbox(session);
      void sendOutbox(session.client);
    };
    if (backlog) deliver();
    const timer = setInterval(deliver, RETRY_MS);
    addEventListener("online", deliver);
    return () => {
      clearInterval(timer);
      removeEventListener("online", deliver);
    };
  }, [session, backlog]);

  const unsentBefore = useRef(unsent);
  useEffect(() => {
    if (unsent < unsentBefore.current) changed();
    unsentBefore.current = unsent;
  }, [unsent]);

  // After a reload. If it fails, each barcode is looked up as it is scanned.
  useEffect(() => {
    const task = openTaskOf(readFloor());
    if (task) learnBarcodes(session.client, task).catch(() => {});
  }, [session]);
}

function useSignals({ verdict }: Floor): void {
  const signalled = useRef(verdict?.id);
  useEffect(() => {
    if (verdict && verdict.id !== signalled.current) signal(verdict.tone);
    signalled.current = verdict?.id;
  }, [verdict]);
}

/** Another page may link to a task. The address then gives the name up, so that a reload does not open it again. */
function useLink(name: string, open: (id: string) => void): void {
  const [id, setId] = useParameter(name);
  const isFree = useFloor().inbox.length === 0;
  const follow = useEffectEvent((linked: string) => {
    setId(undefined);
    open(linked);
  });
  useEffect(() => {
    if (id && isFree) follow(id);
  }, [id, isFree]);
}
