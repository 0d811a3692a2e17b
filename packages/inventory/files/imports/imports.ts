import { randomUUID } from "node:crypto";
import { v7 as timeOrderedId } from "uuid";
import { refuseIfAhead } from "#inventory/erp";
import { loadNetwork } from "#inventory/network";
import type { Shop } from "#platform/shop";
import { digest, fieldError, invalid, isLimited, outOfReach, Problem } from "#platform/values";
import type { Stored } from "../bucket.ts";
import { openBucket } from "../open-bucket.ts";
import { checkSize, MAX_FILE_BYTES } from "../rules/limits.ts";
import { Locations, pairOf } from "../rules/locations.ts";
import { actionOf, type ImportOptions } from "../rules/options.ts";
import { isFault, quoted } from "../rules/sheet.ts";
import { hasEnded, isUnderWay, newTask, Tasks } from "../tasks.ts";
import { uploadKey } from "../uploads.ts";
import { apply } from "./apply.ts";
import { check } from "./check.ts";
import { read } from "./read.ts";
import { deletedImports, type Import, importRecords, NO_CHANGES } from "./records.ts";
import { EMPTY } from "./reports.ts";

export const importTasks: Tasks<Import> = new Tasks<Import>({
  name: "import",
  label: "Read, check and apply an imported file",
  records: importRecords,
  step: (shop, task) => (task.state === "reading" ? read : task.state === "checking" ? check : apply)(shop, task),
});

interface ImportRequest extends ImportOptions {
  id?: string;
  name?: string;
  upload?: string;
  wait?: boolean;
}

export async function startImport(shop: Shop, request: ImportRequest, file?: Buffer): Promise<Import> {
  const { id = timeOrderedId(), name, wait, upload: _, ...given } = request;
  const options = await checked(shop, given);
  const { upload, etag } = await uploadOf(shop, request, file);
  const fresh: Import = {
    ...newTask(shop, id),
    ...{ state: "reading", hash: digest([etag, options]), actor: shop.caller.id, name, upload, etag, options },
    ...{ rows: 0, badRows: 0, folder: "", parts: 0, levels: 0, partsDone: 0, levelsDone: 0 },
    ...{ tally: NO_CHANGES, errors: EMPTY, changes: EMPTY },
  };
  // A request that waits does the work itself. Its job is for the case that it dies.
  const task = await claimId(shop, fresh, wait ? shop.table.timeLeftMs : 0);
  if (!wait || !isUnderWay(task)) return task;
  return task.baton === fresh.baton ? importTasks.workInRequest(shop, task) : importTasks.watch(shop, id);
}

/** Defaults are left out, so that a repeat that spells one out has the same hash. */
async function checked(shop: Shop, options: ImportOptions): Promise<ImportOptions> {
  const { mode, dryRun, skipBadRows, requireFigures, asOf, location, locationMap } = options;
  if (asOf !== undefined && actionOf(options) !== "set")
    throw invalid(["asOf"], "Only a count has a time: use the mode set");
  const items = options.items ?? Boolean(options.nameColumn || options.barcodeColumn);
  if (items && isLimited(shop.caller)) throw outOfReach("An import of names or barcodes");
  if (items && mode === "delete") throw invalid(["items"], "A file of levels to delete gives no names or barcodes");
  if (asOf !== undefined) refuseIfAhead(asOf, shop.now());
  const network = location || locationMap ? await loadNetwork(shop) : undefined;
  const codeOf = (name: string, option: string): string => {
    const place = new Locations(network?.all("location") ?? []).find(name);
    if (!place || isFault(place)) throw invalid([option], place?.fault ?? `There is no location ${quoted(name)}`);
    return place.code;
  };
  return {
    ...options,
    mode: mode === "set" ? undefined : mode,
    items: items || undefined,
    dryRun: dryRun || undefined,
    skipBadRows: skipBadRows || undefined,
    requireFigures: requireFigures || undefined,
    location: location && codeOf(location, "location"),
    locationMap: locationMap?.map(pairOf).map(([name, to]) => `${name}=${to && codeOf(to, "locationMap")}`),
  };
}

async function uploadOf(shop: Shop, { upload }: ImportRequest, file?: Buffer): Promise<Stored & { upload: string }> {
  const bucket = await openBucket(shop);
  if (upload === undefined) {
    if (!file) throw new Problem("unreadable", "Send the file as the body, or name an upload.");
    await (await import("../sheets/open.ts")).checkUnpackedSize(file);
    const id = randomUUID();
    return { upload: id, ...(await bucket.put(uploadKey(id), file)) };
  }
  if (file) throw invalid(["upload"], "Give either an upload or a body");
  const stored = await bucket.head(uploadKey(upload));
  if (!stored) throw invalid(["upload"], "No file has been put there, or it has expired");
  checkSize(stored.bytes, MAX_FILE_BYTES, "The file is");
  return { upload, ...stored };
}

/** Gives the import that has the id. One that was refused changed nothing, and gives its id up. */
function claimId(shop: Shop, fresh: Import, jobDelayMs: number): Promise<Import> {
  return shop.table.retrying(async () => {
    const item = await shop.table.get(importRecords.key(fresh));
    const earlier = importRecords.read(item) ?? deletedImports.read(item);
    if (earlier && earlier.state !== "refused") {
      if (earlier.hash === fresh.hash) return earlier;
      const error = fieldError(["id"], "Used before, with another file or other options");
      throw new Problem("id_reused", `The id "${fresh.id}" was used for a different import.`, [error]);
    }
    const task = { ...fresh, revision: (earlier?.revision ?? -1) + 1 };
    await shop.table.write([importRecords.save(task, earlier), importTasks.job(shop, task, jobDelayMs)]);
    return task;
  });
}

export function cancelImport(shop: Shop, id: string): Promise<Import> {
  return importTasks.edit(shop, id, (task) => {
    if (task.cancelling) return undefined;
    if (isUnderWay(task)) return { cancelling: true };
    throw new Problem("wrong_state", `The import has ${hasEnded(task) ? "ended" : "failed"}.`);
  });
}

export function deleteImport(shop: Shop, id: string): Promise<void> {
  return shop.table.retrying(async () => {
    const task = await importTasks.get(shop, id);
    if (isUnderWay(task)) throw new Problem("wrong_state", "The import is under way. Cancel it first.");
    await shop.table.write([
      deletedImports.save(
        { ...task, revision: task.revision + 1, errors: EMPTY, changes: EMPTY, itemChanges: EMPTY, passedOver: EMPTY },
        task,
      ),
    ]);
  });
}
