import { newCommandId } from "#apps/client";
import type { Session } from "../../../api/session.ts";
import { messageOf } from "../../../parts/states.tsx";
import { meaningOf } from "./meaning.ts";
import { isPassing } from "./outbox.ts";
import { afterScan, type Meaning } from "./steps.ts";
import { changeFloor, openTaskOf, readFloor } from "./store.ts";
import { bad } from "./task.ts";

/** Before anything else is done with it. */
export function keepScan(code: string): void {
  const scan = { id: newCommandId(), code, at: new Date().toISOString() };
  changeFloor((floor) => ({ ...floor, inbox: [...floor.inbox, scan] }));
}

async function readAll(session: Session): Promise<void> {
  for (;;) {
    const before = readFloor();
    const {
      location,
      inbox: [scan],
    } = before;
    if (!scan || !location) return;
    let meaning: Meaning;
    try {
      meaning = await meaningOf(scan.code, { ...session, location, task: openTaskOf(before) });
    } catch (error) {
      if (isPassing(error)) return;
      meaning = { is: "nothing to do", verdict: bad("The scan was not taken", messageOf(error)) };
    }
    // Another tab may have dealt with it meanwhile, or opened another task.
    changeFloor((floor) =>
      floor.inbox[0]?.id === scan.id && floor.openKey === before.openKey ? afterScan(floor, scan, meaning) : floor,
    );
  }
}

let reading: Promise<void> | undefined;

/** A scan means what it does after those before it. So one that needs the network holds up the rest until that is back. */
export function readInbox(session: Session): Promise<void> {
  reading ??= readAll(session).finally(() => {
    reading = undefined;
  });
  return reading;
}
