import { randomBytes, randomUUID } from "node:crypto";
import { type Shop, unfiltered } from "#platform/shop";
import { Contention, expiring, type Item, isNew, joinKey, type Key, type Write } from "#platform/table";
import { DAY, digest, fieldError, isLimited, outOfReach, Problem, reachOf } from "#platform/values";
import { noteConflicts } from "./conflicts.ts";
import type { Decision } from "./decision.ts";
import { beginOperation, finishOperation } from "./operation.ts";
import { operationHolding, placeholderFor } from "./placeholders.ts";
import type { Decider } from "./replan.ts";
import type { Stepper } from "./steps.ts";

export interface Command {
  /** Each kind has ids of its own, so order 1001 and count 1001 are different commands. */
  kind: string;
  /** The idempotency key. Without one, only our own retries are recognised, and the receipt expires in a day. */
  id?: string;
  /** Hashed to tell a repeat from a reused id. Leave defaults out: a new one in a later release changes the hash. */
  content: unknown;
  /** Needed by a command whose work can outgrow one transaction. */
  stepper?: Stepper;
  /** Where the result is itself a record, that record serves as the receipt and saves a write. */
  receipt?: Key & { type: string };
}

export interface Outcome<Result> {
  result: Result;
  repeated: boolean;
}

type Decide<Result> = (shop: Shop) => Promise<Decision<Result>>;

class IdTaken extends Error {
  readonly by: Item;

  constructor(by: Item) {
    super("The command's id is taken");
    this.by = by;
  }
}

/**
 * Runs a command once. `decide` only reads, through the shop that it is given, and runs again whenever what it read
 * has changed. Its writes and the receipt for the id are stored together or not at all.
 */
export function commit<Result>(
  asCaller: Shop,
  command: Command,
  decideAlone: Decide<Result>,
): Promise<Outcome<Result>> {
  // A limited caller's command is decided on all the books, like anyone's. What is reviewed is the decision.
  const shop = unfiltered(asCaller);
  const decide = reviewing(command, decideAlone);
  const { kind, id = randomUUID() } = command;
  const place = command.receipt ?? { pk: joinKey("COMMAND", kind, id), sk: "RECEIPT", type: "receipt" };
  const blank = {
    ...place,
    hash: digest(command.content),
    // The nonce lets a call whose answer was lost recognise its own receipt.
    nonce: randomBytes(6).toString("base64url"),
    ...(command.id === undefined && expiring(shop.now() + DAY)),
    ...(!command.receipt && isLimited(shop.caller) && { reach: reachOf(shop.caller) }),
  };

  const decider = { hash: blank.hash, decide };

  return shop.table.retrying(async () => {
    const table = shop.table.provided(place, (taken) => {
      if (taken) throw new IdTaken(taken);
    });
    const deciding = { ...shop, table };
    const receipt = await decide(deciding)
      .then((decision) => carryOut(deciding, command, { ...blank, data: decision.result }, decision))
      .catch((error: unknown) => earlierReceipt(shop, place, error))
      .then((item) => finalReceipt(shop, command, item, decider));
    if (receipt.hash !== blank.hash) {
      const message = `The id "${id}" was used for a different ${kind}.`;
      throw new Problem("id_reused", message, [fieldError(["id"], "Used before, with other content")]);
    }
    const repeated = receipt.nonce !== blank.nonce;
    if (repeated && !(await shop.table.shows(receipt))) throw outOfReach(`The ${kind} "${id}"`);
    return { result: receipt.data as Result, repeated };
  });
}

function writesOf({ records = [], work, writes = [] }: Decision<unknown>): Write[] {
  return [...records.map((put): Write => ({ put, when: isNew })), ...(work?.writes ?? writes)];
}

/** Has each decision reviewed whole, since a large one is then written in parts, and by whoever meets it. */
function reviewing<Result>({ receipt }: Command, decide: Decide<Result>): Decide<Result> {
  let notes: Item[] = [];
  return async (shop) => {
    const decision = await decide(shop);
    const own = receipt ? [{ put: { ...receipt, data: decision.result }, when: isNew }] : [];
    const fresh = await shop.table.review([...own, ...writesOf(decision)]);
    // An operation that is decided again has steps in place of writes, so the first notes stand.
    if (shop.operation === undefined) notes = fresh;
    return notes.length > 0 ? { ...decision, records: [...(decision.records ?? []), ...notes] } : decision;
  };
}

async function carryOut(shop: Shop, command: Command, receipt: Item, decision: Decision<unknown>): Promise<Item> {
  const { work } = decision;
  const records = [receipt, ...(decision.records ?? [])];
  const writes = writesOf({ ...decision, records });
  if (writes.length <= shop.table.transactionLimit || !work || !command.stepper) {
    await shop.table.unsupervised.write(writes).catch((error: unknown) => {
      noteConflicts(shop, writes, error);
      throw error;
    });
    return receipt;
  }
  const trusted = { ...shop, table: shop.table.unsupervised };
  return placeholderFor(receipt, await beginOperation(trusted, command.stepper, records, work));
}

async function earlierReceipt(shop: Shop, place: Key, error: unknown): Promise<Item> {
  if (error instanceof IdTaken) return error.by;
  // A duplicate of this request, running at the same time, may have taken the last units. If so, return its result.
  const duplicate = error instanceof Problem && error.status === 409 ? await shop.table.get(place) : undefined;
  if (duplicate) return duplicate;
  throw error;
}

/** If `item` is only a placeholder, finishes the operation that put it there and returns the real receipt. */
async function finalReceipt(shop: Shop, { stepper }: Command, item: Item, decider: Decider): Promise<Item> {
  const operation = operationHolding(item);
  if (operation === undefined) return item;
  if (stepper) await finishOperation(shop, stepper, operation, decider);
  const receipt = await shop.table.get(item);
  if (!receipt || operationHolding(receipt)) throw new Contention("The operation was undone");
  return receipt;
}
