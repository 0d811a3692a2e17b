// All that the floor's page knows is one value in local storage. So each step from a scan to its booking is one write,
// and a reload at any moment finds the scan in exactly one place: the inbox, a task or the outbox.
import { useSyncExternalStore } from "react";
import { keyOf, type Task, type Verdict } from "./task.ts";

const KEY = "stockyard-floor-1";
const MOST_MISSES = 200;

export interface Scan {
  id: string;
  code: string;
  at: string;
}

/** A task's scans on their way to the service. They never change, so `id` can be sent any number of times. */
export interface Booking {
  id: string;
  task: Task;
  refusal?: string;
  /** Tells a pick whose answer was lost from one that someone else has packed. */
  mayHavePacked?: true;
}

export interface Floor {
  location?: string;
  /** Scans that have not been looked at yet, oldest first. */
  inbox: Scan[];
  /** The one that is open, and others that have scans. */
  tasks: Task[];
  openKey?: string;
  outbox: Booking[];
  /** `id` is that of the scan or the booking that it answers. */
  verdict?: Verdict & { id: string };
  /** Wrong and unknown scans, which stay until someone has seen them. */
  misses: (Verdict & Scan)[];
}

const BLANK: Floor = { inbox: [], tasks: [], outbox: [], misses: [] };

const listeners = new Set<() => void>();
let latest: { text: string | null; floor: Floor } = { text: null, floor: BLANK };

export function readFloor(): Floor {
  const text = localStorage.getItem(KEY);
  if (text !== latest.text) latest = { text, floor: text ? JSON.parse(text) : BLANK };
  return latest.floor;
}

/** It reads first, since another tab may have written. */
export function changeFloor(change: (floor: Floor) => Floor): void {
  const floor = change(readFloor());
  const tasks = floor.tasks.filter((task) => task.entries.length > 0 || keyOf(task) === floor.openKey);
  localStorage.setItem(KEY, JSON.stringify({ ...floor, tasks, misses: floor.misses.slice(-MOST_MISSES) }));
  for (const listener of listeners) listener();
}

function watch(listener: () => void): () => void {
  listeners.add(listener);
  addEventListener("storage", listener);
  return () => {
    listeners.delete(listener);
    removeEventListener("storage", listener);
  };
}

export function useFloor(): Floor {
  return useSyncExternalStore(watch, readFloor);
}

export function openTaskOf({ tasks, openKey }: Floor): Task | undefined {
  return tasks.find((task) => keyOf(task) === openKey);
}

/** Stores the task, and makes it the open one. */
export function withTask(floor: Floor, task: Task): Floor {
  const openKey = keyOf(task);
  const tasks = [...floor.tasks.filter((one) => keyOf(one) !== openKey), task];
  return { ...floor, tasks, openKey, location: task.location };
}

export function changeTask(change: (task: Task) => Task): void {
  changeFloor((floor) => {
    const task = openTaskOf(floor);
    return task ? { ...withTask(floor, change(task)), verdict: undefined } : floor;
  });
}
