import { randomUUID } from "node:crypto";
import { readFile, stat } from "node:fs/promises";
import { basename } from "node:path";
import { setTimeout as sleep } from "node:timers/promises";
import { checkSize, type ImportView, MAX_FILE_BYTES } from "#files";
import { type Page, walkPages } from "#table";
import { type FieldError, Problem, SECOND } from "#values";
import { printIfRead } from "../print.ts";
import { stopSignal } from "../signals.ts";
import { type Api, apiOf } from "./api.ts";
import { type Progress, progressOn } from "./progress.ts";
import { type Change, changeLine, summaryLine, withFlags } from "./report.ts";

// Exit code 1 is for a command that could not do its work.
const REFUSED = 2;
const IN_PART = 3;

const POLL_PAUSE = SECOND / 2;
const CANCELLING_TIME = 30 * SECOND;

/** Any other flag is an option of the import, under the same name. */
export interface ImportFlags extends Record<string, string | boolean | undefined> {
  url?: string;
  data: string;
  id?: string;
  json?: boolean;
}

export async function importFile(
  path: string,
  { url, data, json, id = randomUUID(), ...options }: ImportFlags,
): Promise<void> {
  const progress = progressOn(process.stderr, process.env);
  try {
    const file = await contentOf(path);
    const api = apiOf({ url, data });
    progress.show("uploading");
    const query = { ...options, id, name: basename(path), upload: await api.upload(file) };
    const view = await follow(api, new URLSearchParams(query), progress);
    progress.end();
    await (json ? printIfRead(process.stdout, [JSON.stringify(view)]) : report(api, view));
    process.exitCode = exitCodeOf(view);
  } catch (error) {
    progress.end();
    if (!(error instanceof Problem) || ![400, 413, 422].includes(error.status)) throw error;
    console.error(withFlags(error.message));
    process.exitCode = REFUSED;
  }
}

async function contentOf(path: string): Promise<Buffer> {
  const found = await stat(path).catch(() => undefined);
  if (!found || found.isDirectory()) throw new Error(`There is no file ${path}.`);
  checkSize(found.size, MAX_FILE_BYTES, "The file is");
  const file = await readFile(path);
  if (file.length === 0) throw new Problem("unreadable", "The file is empty.");
  return file;
}

/** Starts the import and gives it once it has ended. A signal to stop cancels it. */
async function follow(api: Api, query: URLSearchParams, progress: Progress): Promise<ImportView> {
  const stop = stopSignal();
  let view = await api.call<ImportView>("POST", `/v1/imports?${query}`);
  const path = pathOf(view);
  let giveUpAt: number | undefined;
  while (["reading", "checking", "applying"].includes(view.state)) {
    progress.show(giveUpAt ? "cancelling" : view.state, view.progress);
    if (stop.aborted && !giveUpAt) {
      giveUpAt = Date.now() + CANCELLING_TIME;
      await api.call("POST", `${path}/cancel`).catch(unlessEnded);
    }
    if (giveUpAt && Date.now() > giveUpAt)
      throw new Error(`Import ${view.id} is cancelled, and will end after its next step.`);
    await sleep(POLL_PAUSE);
    view = await api.call<ImportView>("GET", path).catch((error: Error) => {
      throw new Error(`${error.message}\nImport ${view.id} goes on. The same command with --id ${view.id} follows it.`);
    });
  }
  return view;
}

function pathOf({ id }: ImportView): string {
  return `/v1/imports/${encodeURIComponent(id)}`;
}

function unlessEnded(error: unknown): void {
  if (!(error instanceof Problem && error.code === "wrong_state")) throw error;
}

async function report(api: Api, view: ImportView): Promise<void> {
  if (view.state === "done") {
    for await (const changes of pagesOf<Change>(api, `${pathOf(view)}/changes`))
      await printIfRead(process.stdout, changes.map(changeLine));
  }
  for await (const errors of pagesOf<FieldError>(api, `${pathOf(view)}/errors`)) {
    await printIfRead(
      process.stderr,
      errors.map(({ message }) => withFlags(message)),
    );
  }
  if (view.state === "refused" && view.errors.length === 0) await printIfRead(process.stderr, [view.detail ?? ""]);
  await printIfRead(process.stdout, [summaryLine(view)]);
}

function pagesOf<T>(api: Api, path: string): AsyncGenerator<T[]> {
  return walkPages((cursor) => api.call<Page<T>>("GET", `${path}?limit=1000${cursor ? `&cursor=${cursor}` : ""}`));
}

function exitCodeOf({ state, badRows }: ImportView): number {
  if (state === "failed") return 1;
  if (state === "refused") return REFUSED;
  return state === "cancelled" || badRows > 0 ? IN_PART : 0;
}
