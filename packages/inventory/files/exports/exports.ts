import { randomUUID } from "node:crypto";
import { Readable } from "node:stream";
import { v7 as timeOrderedId } from "uuid";
import { loadNetwork } from "#inventory/network";
import { requested } from "#inventory/network/rules";
import type { Place } from "#inventory/reports";
import { attachment, type TextFile } from "#platform/http";
import type { Shop } from "#platform/shop";
import { defineRecord, type Range } from "#platform/table";
import { DAY } from "#platform/values";
import type { FileBucket } from "../bucket.ts";
import { openBucket, stillKept } from "../open-bucket.ts";
import { checkSize, FILE_RETENTION_DAYS, MAX_EXPORT_BYTES } from "../rules/limits.ts";
import { newTask, type Task, Tasks } from "../tasks.ts";
import type { ExportRequest } from "./kinds.ts";
import { PIECE_BYTES, type Piece, pieceOf } from "./pieces.ts";

const CSV = "text/csv; charset=utf-8";

export interface Export extends Task {
  state: "gathering" | "joining" | "done";
  request: ExportRequest;
  /** The keys of its pieces, in the bucket. */
  pieces: string[];
  place?: Place;
  rows: number;
  bytes: number;
}

export const NEWEST_EXPORTS: Range = { partition: "EXPORTS", descending: true };

export const exportRecords = defineRecord<{ id: string }, Export>({
  type: "export",
  key: ({ id }) => ({ pk: NEWEST_EXPORTS.partition, sk: id }),
  expiresAt: ({ createdAt }) => createdAt + FILE_RETENTION_DAYS * DAY,
});

export const exportTasks: Tasks<Export> = new Tasks<Export>({
  name: "export",
  label: "Write an export's file",
  records: exportRecords,
  step: async (shop, task) =>
    task.state === "joining" ? join(shop, task) : withPiece(shop, task, await pieceOf(shop, task.request, task.place)),
});

export function fileKey({ id }: Export): string {
  return `exports/${id}/file`;
}

/** A step that is taken twice may read other rows, so each piece has a key of its own and the record names the winner. */
async function withPiece(shop: Shop, task: Export, { text, rows, next }: Piece): Promise<Partial<Export>> {
  const key = randomUUID();
  const { bytes } = await (await openBucket(shop)).put(`exports/${task.id}/${key}`, Buffer.from(text));
  checkSize(task.bytes + bytes, MAX_EXPORT_BYTES, "The export is");
  const state = next ? "gathering" : "joining";
  return { state, place: next, pieces: [...task.pieces, key], rows: task.rows + rows, bytes: task.bytes + bytes };
}

async function join(shop: Shop, task: Export): Promise<Partial<Export>> {
  const bucket = await openBucket(shop);
  await bucket.putStream(fileKey(task), Readable.from(piecesIn(bucket, task), { highWaterMark: 2 }), {
    ContentLength: task.bytes,
    ContentType: CSV,
    ContentDisposition: attachment(`${task.request.kind}.csv`),
  });
  return { state: "done", pieces: [] };
}

async function* piecesIn(bucket: FileBucket, { id, pieces }: Export): AsyncGenerator<Buffer> {
  for (const key of pieces) yield stillKept(await bucket.get(`exports/${id}/${key}`));
}

async function checkFilters(shop: Shop, { location, stock }: ExportRequest): Promise<void> {
  const network = await loadNetwork(shop);
  if (location !== undefined) requested(network, "location", location);
  if (stock !== undefined) requested(network, "stock", stock);
}

export async function startExport(shop: Shop, request: ExportRequest, first?: Piece): Promise<Export> {
  await checkFilters(shop, request);
  const blank: Export = {
    ...newTask(shop, timeOrderedId()),
    state: "gathering",
    request,
    pieces: [],
    rows: 0,
    bytes: 0,
  };
  const task = { ...blank, ...(first && (await withPiece(shop, blank, first))) };
  const writes = [{ put: exportRecords.item(task) }, exportTasks.job(shop, task)];
  await shop.table.retrying(() => shop.table.write(writes));
  return task;
}

/** The file itself if it is small and quick to make, and otherwise an export that goes on from there. */
export async function exportNow(shop: Shop, request: ExportRequest): Promise<TextFile | Export> {
  await checkFilters(shop, request);
  const piece = await pieceOf(shop, request);
  const isAll = !piece.next && Buffer.byteLength(piece.text) <= PIECE_BYTES;
  return isAll ? { name: `${request.kind}.csv`, type: CSV, text: piece.text } : startExport(shop, request, piece);
}

export async function deleteExport(shop: Shop, id: string): Promise<void> {
  const task = await exportTasks.get(shop, id);
  await shop.table.retrying(() => shop.table.write([{ delete: exportRecords.key(task) }]));
}
