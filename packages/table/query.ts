import type { QueryCommandInput } from "@aws-sdk/lib-dynamodb";
import { invalid } from "#values";
import { type IndexName, type Item, LAYOUT } from "./layout.ts";

/** A run of items in one partition. The table is read consistently; an index can lag. */
export interface Range {
  index?: IndexName;
  partition: string;
  /** Only sort keys that start with this. */
  prefix?: string;
  descending?: boolean;
}

export interface Paging {
  limit: number;
  cursor?: string;
}

export interface Page<T> {
  items: T[];
  next?: string;
}

export type StartKey = Record<string, string>;

function keyNames(range: Range): { partitionKey: string; sortKey: string } {
  return LAYOUT.indexes.find(({ name }) => name === range.index) ?? LAYOUT;
}

export function queryInput(tableName: string, range: Range): QueryCommandInput {
  const { partitionKey, sortKey } = keyNames(range);
  const { prefix } = range;
  return {
    TableName: tableName,
    IndexName: range.index,
    ConsistentRead: range.index === undefined,
    ScanIndexForward: !range.descending,
    KeyConditionExpression: prefix
      ? "#partition = :partition AND begins_with(#sort, :prefix)"
      : "#partition = :partition",
    ExpressionAttributeNames: { "#partition": partitionKey, ...(prefix && { "#sort": sortKey }) },
    ExpressionAttributeValues: { ":partition": range.partition, ...(prefix && { ":prefix": prefix }) },
  };
}

function cursorAttributes(range: Range): string[] {
  const { partitionKey, sortKey } = keyNames(range);
  return [...new Set([partitionKey, sortKey, LAYOUT.partitionKey, LAYOUT.sortKey])];
}

export function cursorAfter(range: Range, item: Item): string {
  const values = cursorAttributes(range).map((attribute) => item[attribute]);
  return Buffer.from(JSON.stringify(values)).toString("base64url");
}

/** A cursor comes from outside, so it is accepted only as a place within the range that is being read. */
export function startKey(range: Range, cursor: string): StartKey {
  const attributes = cursorAttributes(range);
  const values = decode(cursor);
  const [partition, sort = ""] = values;
  const inRange = partition === range.partition && sort.startsWith(range.prefix ?? "");
  if (values.length !== attributes.length || !inRange) throw foreignCursor();
  return Object.fromEntries(values.map((value, at) => [attributes[at], value]));
}

export function foreignCursor(): Error {
  return invalid(["cursor"], "Must be the `next` of an earlier page of this list");
}

function decode(cursor: string): string[] {
  try {
    const values: unknown = JSON.parse(Buffer.from(cursor, "base64url").toString());
    return Array.isArray(values) && values.every(isKeyValue) ? values : [];
  } catch {
    return [];
  }
}

function isKeyValue(value: unknown): value is string {
  return typeof value === "string" && value !== "" && value.isWellFormed() && Buffer.byteLength(value) <= 1024;
}

/** Pages through a list that is already in memory, with the same kind of cursor as a stored one. */
export function pageOf<T>(all: Iterable<T>, sortKeyOf: (value: T) => string, { limit, cursor }: Paging): Page<T> {
  const range = { partition: "list" };
  const after = cursor === undefined ? "" : (startKey(range, cursor).sk ?? "");
  const rest = [...all]
    .map((value) => ({ value, sk: sortKeyOf(value) }))
    .filter(({ sk }) => sk > after)
    .sort((a, b) => (a.sk < b.sk ? -1 : 1));
  const last = rest.length > limit ? rest[limit - 1] : undefined;
  return {
    items: rest.slice(0, limit).map(({ value }) => value),
    next: last && cursorAfter(range, { pk: range.partition, sk: last.sk, type: "" }),
  };
}
