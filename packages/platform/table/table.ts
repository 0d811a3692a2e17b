import {
  BatchGetCommand,
  DeleteCommand,
  type DynamoDBDocumentClient,
  PutCommand,
  QueryCommand,
  TransactWriteCommand,
} from "@aws-sdk/lib-dynamodb";
import { marshall } from "@aws-sdk/util-dynamodb";
import pMap from "p-map";
import { chunks, PARALLEL } from "./batches.ts";
import { EpochCache, epochWritesFor, suspendingCaches } from "./epoch.ts";
import { Contention, failedItsCondition } from "./failures.ts";
import { type Item, type Key, keyOf, keyText, MAX_BATCH_READ, MAX_TRANSACTION_ITEMS } from "./layout.ts";
import { pack, unpack } from "./packing.ts";
import {
  cursorAfter,
  isEmpty,
  keyNames,
  MAX_PAGE_BYTES,
  type Page,
  type Paging,
  queryInput,
  type Range,
  type StartKey,
  startKey,
} from "./query.ts";
import { RawTable } from "./raw.ts";
import { retryWithin } from "./retrying.ts";
import type { Supervisor } from "./supervisor.ts";
import { merged, shardBatchSize } from "./wide-list.ts";
import { toRequest, type Write } from "./writes.ts";

const DEFAULT_PATIENCE_MS = 15_000;
export const MAX_SKIPPED_PER_PAGE = 2000;

interface Precondition {
  keys: readonly Key[];
  check(items: (Item | undefined)[]): void;
  met: boolean;
}

type Watcher = (key: Key, item: Item | undefined) => void;

export interface TableOptions {
  client: DynamoDBDocumentClient;
  name: string;
  /** How long contention is retried before the caller hears 503. */
  patienceMs?: number;
  /** The most items that a command writes at once before it is split into steps. Only tests lower it. */
  transactionLimit?: number;
  deadline?: number;
  preconditions?: Precondition[];
  watchers?: Watcher[];
  cache?: EpochCache;
  supervision?: { by?: Supervisor; filters?: boolean; reviews?: boolean };
}

/** The one way to DynamoDB. `provided` and `within` give views of it for a single request. */
export class Table {
  readonly #options: Required<TableOptions>;

  constructor(options: TableOptions) {
    const { patienceMs = DEFAULT_PATIENCE_MS, deadline = Infinity, preconditions = [] } = options;
    const { transactionLimit = MAX_TRANSACTION_ITEMS, watchers = [], cache = new EpochCache() } = options;
    const { supervision = {} } = options;
    this.#options = { ...options, patienceMs, transactionLimit, deadline, preconditions, watchers, cache, supervision };
  }

  /**
   * A view that does nothing until `check` has passed the item at `key`. The item joins the view's first read by
   * key, so checking a token, the format or a command's id costs no round trip of its own.
   */
  provided(key: Key, check: (item: Item | undefined) => void): Table {
    return this.providedAll([key], ([item]) => check(item));
  }

  providedAll(keys: readonly Key[], check: Precondition["check"]): Table {
    const preconditions = [...this.#options.preconditions, { keys, check, met: false }];
    return new Table({ ...this.#options, preconditions });
  }

  /** A view that shows `see` each item that it reads by key, before any precondition is checked. */
  watched(see: Watcher): Table {
    return new Table({ ...this.#options, watchers: [...this.#options.watchers, see] });
  }

  /** A view that stops retrying once `ms` have passed. */
  within(ms: number): Table {
    return new Table({ ...this.#options, deadline: Math.min(this.#options.deadline, performance.now() + ms) });
  }

  /** A view that reads only what `by` shows, and writes only what it has reviewed. */
  supervised(by: Supervisor): Table {
    return new Table({ ...this.#options, supervision: { by, filters: by.shows !== undefined, reviews: true } });
  }

  /** A view that reads everything, for a decision that needs the whole truth. Its writes are still reviewed. */
  get unfiltered(): Table {
    if (!this.isFiltered) return this;
    return new Table({ ...this.#options, supervision: { ...this.#options.supervision, filters: false } });
  }

  /** A view for writes that have been reviewed already, or that finish someone else's command. */
  get unsupervised(): Table {
    return new Table({ ...this.#options, supervision: { by: this.#options.supervision.by } });
  }

  get isFiltered(): boolean {
    return this.#options.supervision.filters === true;
  }

  /** Whether the caller may see `item`, whichever view has read it. */
  async shows(item: Item): Promise<boolean> {
    return (await this.#options.supervision.by?.shows?.(item)) ?? true;
  }

  /** Throws if the caller may not make `writes`, and gives the items that go with them. */
  async review(writes: readonly Write[]): Promise<Item[]> {
    return (await this.#options.supervision.by?.review(writes)) ?? [];
  }

  async #reviewed(writes: readonly Write[]): Promise<Item[]> {
    await this.checkPreconditions();
    return this.#options.supervision.reviews ? this.review(writes) : [];
  }

  async #filtered(items: (Item | undefined)[]): Promise<(Item | undefined)[]> {
    if (!this.isFiltered) return items;
    return Promise.all(items.map(async (item) => (item && (await this.shows(item)) ? item : undefined)));
  }

  get transactionLimit(): number {
    return this.#options.transactionLimit;
  }

  get timeLeftMs(): number {
    return this.#options.deadline - performance.now();
  }

  /** Runs a read-decide-write attempt until it gets through. It must be safe to repeat after a lost answer. */
  retrying<T>(attempt: (failures: number) => Promise<T>): Promise<T> {
    return retryWithin(this.#options, attempt);
  }

  async checkPreconditions(): Promise<void> {
    await this.getMany([]);
  }

  async get(key: Key): Promise<Item | undefined> {
    return (await this.getMany([key]))[0];
  }

  /** Consistent reads, answered in the order asked. They can straddle a transaction, so guard what follows. */
  async getMany(keys: readonly Key[]): Promise<(Item | undefined)[]> {
    const due = this.#options.preconditions.filter(({ met }) => !met);
    const distinct = new Map([...due.flatMap((one) => one.keys), ...keys].map((key) => [keyText(key), keyOf(key)]));
    const items = await this.#options.cache.get([...distinct.values()], (some) => this.#read(some));
    for (const see of this.#options.watchers) for (const [text, key] of distinct) see(key, items.get(text));
    for (const [text, key] of distinct) this.#options.supervision.by?.saw(key, items.get(text));
    for (const precondition of due) {
      precondition.check(precondition.keys.map((key) => items.get(keyText(key))));
      precondition.met = true;
    }
    return this.#filtered(keys.map((key) => items.get(keyText(key))));
  }

  async #read(keys: Key[]): Promise<Map<string, Item>> {
    const batches = await pMap(chunks(keys, MAX_BATCH_READ), (batch) => this.#readBatch(batch), PARALLEL);
    return new Map(batches.flat().map((item) => [keyText(item), item]));
  }

  async #readBatch(keys: Key[]): Promise<Item[]> {
    const { client, name } = this.#options;
    const items: Item[] = [];
    let left: object[] = keys;
    return this.retrying(async () => {
      const RequestItems = { [name]: { Keys: left, ConsistentRead: true } };
      const { Responses, UnprocessedKeys } = await client.send(new BatchGetCommand({ RequestItems }));
      items.push(...(Responses?.[name] ?? []).map(unpack));
      left = UnprocessedKeys?.[name]?.Keys ?? [];
      if (left.length > 0) throw new Contention("DynamoDB left keys unread");
      return items;
    });
  }

  /** Every item of a range, fetched as it is consumed. */
  async *walk(range: Range, options: { start?: StartKey; batchSize?: number } = {}): AsyncGenerator<Item> {
    if (!this.isFiltered) return yield* this.#walkAll(range, options);
    for await (const item of this.#walkAll(range, options)) if (await this.shows(item)) yield item;
  }

  async *#walkAll(range: Range, options: { start?: StartKey; batchSize?: number }): AsyncGenerator<Item> {
    await this.checkPreconditions();
    if (isEmpty(range)) return;
    const { start, batchSize } = options;
    if (!range.shards) return yield* this.#query(range, start, { first: batchSize, most: batchSize });
    const { partitionKey, sortKey } = keyNames(range);
    const sizes = { first: shardBatchSize(range.shards.length, batchSize), most: batchSize };
    const runs = range.shards.map((partition) =>
      this.#query({ ...range, partition }, start && { ...start, [partitionKey]: partition }, sizes),
    );
    for await (const item of merged(runs, { sortKey, descending: range.descending })) {
      // The item that a cursor names comes again in an index, if it has since moved in the table.
      if (item[sortKey] !== start?.[sortKey]) yield item;
    }
  }

  /** Each batch is twice the one before, up to `most` items. */
  async *#query(
    range: Range,
    start: StartKey | undefined,
    sizes: { first?: number; most?: number },
  ): AsyncGenerator<Item> {
    const { client, name } = this.#options;
    let ExclusiveStartKey: Record<string, unknown> | undefined = start;
    let Limit = sizes.first;
    do {
      const command = new QueryCommand({ ...queryInput(name, range), ExclusiveStartKey, Limit });
      const { Items = [], LastEvaluatedKey } = await this.retrying(() => client.send(command));
      for (const stored of Items) {
        const item = unpack(stored);
        // An index can lag, or hold only keys.
        if (!range.index) this.#options.supervision.by?.saw(item, item);
        yield item;
      }
      ExclusiveStartKey = LastEvaluatedKey;
      Limit &&= sizes.most && Math.min(2 * Limit, sizes.most);
    } while (ExclusiveStartKey);
  }

  /** All of a partition whose records are cached. While none of them changes, it is read only once. */
  async allCached(partition: string): Promise<Item[]> {
    await this.checkPreconditions();
    const items = await this.#options.cache.all(
      partition,
      (keys) => this.#read(keys),
      () => this.unfiltered.all({ partition }),
    );
    return (await this.#filtered(items)).filter((item) => item !== undefined);
  }

  all(range: Range): Promise<Item[]> {
    return Array.fromAsync(this.walk(range));
  }

  /** The highest sort key of a partition whose keys are `sortable` numbers. */
  async lastNumber(partition: string): Promise<number | undefined> {
    const { value: last } = await this.walk({ partition, descending: true }, { batchSize: 1 }).next();
    return last && Number(last.sk);
  }

  /** One page of what `pick` keeps. A page ends early, with a cursor, rather than skip or grow without bound. */
  async page<T>(range: Range, { limit, cursor }: Paging, pick: (item: Item) => T | undefined): Promise<Page<T>> {
    const start = cursor === undefined ? undefined : startKey(range, cursor);
    const items: T[] = [];
    let last: Item | undefined;
    let [skipped, bytes] = [0, 0];
    for await (const item of this.#walkAll(range, { start, batchSize: limit + 1 })) {
      const isHidden = this.isFiltered && !(await this.shows(item));
      const value = isHidden ? undefined : pick(item);
      if (value === undefined) skipped++;
      else bytes += Buffer.byteLength(JSON.stringify(value));
      const isFull = (value !== undefined && items.length === limit) || bytes > MAX_PAGE_BYTES;
      if ((isFull || skipped > MAX_SKIPPED_PER_PAGE) && last) return { items, next: cursorAfter(range, last) };
      if (value !== undefined) items.push(value);
      // A cursor holds an item's key, so it names a hidden one only where the page would otherwise get nowhere.
      if (!isHidden || skipped === MAX_SKIPPED_PER_PAGE) last = item;
    }
    return { items };
  }

  async count(range: Range, atMost: number): Promise<number> {
    await this.checkPreconditions();
    if (isEmpty(range)) return 0;
    if (this.isFiltered) return (await this.page(range, { limit: atMost }, () => true)).items.length;
    const { client, name } = this.#options;
    const { shards = [range.partition] } = range;
    let count = 0;
    const countIn = async (partition: string): Promise<void> => {
      let ExclusiveStartKey: Record<string, unknown> | undefined;
      do {
        const Limit = shardBatchSize(shards.length, atMost - count);
        const input = { ...queryInput(name, { ...range, partition }), ExclusiveStartKey, Limit };
        const output = await this.retrying(() => client.send(new QueryCommand({ ...input, Select: "COUNT" })));
        count += output.Count ?? 0;
        ExclusiveStartKey = output.LastEvaluatedKey;
      } while (ExclusiveStartKey && count < atMost);
    };
    await Promise.all(shards.map(countIn));
    return Math.min(count, atMost);
  }

  /** Writes all or nothing. A failed condition is a passing failure: call this inside `retrying`. */
  async write(writes: readonly Write[]): Promise<void> {
    const notes = await this.#reviewed(writes);
    const fit = writes.length + notes.length <= MAX_TRANSACTION_ITEMS;
    await this.#transact(fit ? [...writes, ...notes.map((put) => ({ put }))] : writes);
    if (!fit) await this.unsupervised.putAll(notes);
  }

  async #transact(writes: readonly Write[]): Promise<void> {
    const withEpoch = [...writes, ...epochWritesFor(writes)];
    if (withEpoch.length <= MAX_TRANSACTION_ITEMS) return this.#send(withEpoch);
    if (withEpoch.length > writes.length) await this.#send(suspendingCaches());
    await this.#send(writes);
  }

  async #send(writes: readonly Write[]): Promise<void> {
    const { client, name } = this.#options;
    const requests = writes.map((write) => toRequest(name, write));
    // Alone, a put or a delete costs half. An update stays in a transaction, whose token makes SDK retries safe.
    const only = requests.length === 1 ? requests[0] : undefined;
    if (only?.Put) await client.send(new PutCommand(only.Put));
    else if (only?.Delete) await client.send(new DeleteCommand(only.Delete));
    else if (requests.length > 0) await client.send(new TransactWriteCommand({ TransactItems: requests }));
  }

  /** One put or delete whose failed condition means that there is nothing to do. */
  async writeUnlessOutdated(write: Extract<Write, { put: Item } | { delete: Key }>): Promise<void> {
    await this.retrying(() =>
      this.write([write]).catch((error: unknown) => {
        if (!failedItsCondition(error)) throw error;
      }),
    );
  }

  /** Unconditional puts, not atomic: for items that are the same however often they are written. */
  async putAll(items: readonly Item[]): Promise<void> {
    const notes = await this.#reviewed(items.map((put) => ({ put })));
    const distinct = new Map([...items, ...notes].map((item) => [keyText(item), item]));
    await this.raw.putAll([...distinct.values()].map((item) => marshall(pack(item), { removeUndefinedValues: true })));
  }

  async deleteAll(keys: readonly Key[]): Promise<void> {
    const notes = await this.#reviewed(keys.map((key) => ({ delete: key })));
    await this.raw.deleteAll(keys.map((key) => marshall(keyOf(key))));
    if (notes.length > 0) await this.unsupervised.putAll(notes);
  }

  get raw(): RawTable {
    return new RawTable({ ...this.#options, retrying: (attempt) => this.retrying(attempt) });
  }
}
