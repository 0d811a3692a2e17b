import { bookStepper, Journal, loadBooksToChange, stampOf } from "#inventory/books";
import { referenced } from "#inventory/network/rules";
import { commitRevision, type Decision, type Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { addedUp, digest, found, invalid, type Line, type Metadata, sameName } from "#platform/values";
import { findInboundToChange, inboundRevisions, revisionsOf } from "./records.ts";
import type { ChangeType, Edited, Inbound, Posting } from "./rules/inbound.ts";
import { postingsOf } from "./rules/standing.ts";
import type { Shelves } from "./rules/transfer.ts";

interface Command {
  id: string;
  lines?: readonly Pick<Line, "sku">[];
  note?: string;
  metadata?: Metadata;
}

export interface NewInbound extends Command, Pick<Inbound, "to" | "from" | "expectedAt" | "supplier" | "reference"> {
  lines: Line[];
}

export function createInbound(shop: Shop, command: NewInbound): Promise<Outcome<Inbound>> {
  const { note, lines, ...fields } = command;
  if (command.from !== undefined && sameName(command.from, command.to))
    throw invalid(["to"], "Must differ from the origin");
  const { id } = command;
  return commitRevision(
    shop,
    revisionsOf(id),
    { kind: "inbound", id, content: command, stepper: bookStepper },
    async (shop) => {
      const journal = await journalFor(shop, { ...command, inboundId: command.id }, { ...fields, lines });
      const { policy, stamp } = journal;
      const [to, from] = (["to", "from"] as const).map(
        (end) => command[end] && referenced(policy.network, "location", command[end], [end]).code,
      );
      const inbound: Inbound = {
        ...fields,
        to: to ?? command.to,
        from,
        revision: 0,
        lines: addedUp(lines).map(({ sku, quantity }) => ({ sku: journal.book(sku).position.sku, quantity })),
        createdAt: stamp.at,
        change: { ...stamp, type: "created" },
      };
      return decided(shop, journal, inbound, postingsOf(undefined, { inbound }, lines));
    },
  );
}

export interface InboundCommand extends Command {
  inboundId: string;
}

interface InboundChange {
  type: ChangeType;
  command: InboundCommand;
  /** It needs the books of all the inbound's SKUs, and not only of those that it names. */
  isOfAllLines: boolean;
}

/** Runs a command on an inbound: `edit` gives the next revision, and the books follow it in the same commit. */
export function changeInbound(
  shop: Shop,
  { type, command, isOfAllLines }: InboundChange,
  edit: (inbound: Inbound, shelves: Shelves) => Edited,
): Promise<Outcome<Inbound>> {
  const { inboundId, lines: asked = [] } = command;
  const change = { kind: `inbound ${type}`, id: command.id, content: command, stepper: bookStepper };
  return commitRevision(shop, revisionsOf(inboundId), change, async (shop) => {
    const before = found(await findInboundToChange(shop, inboundId), `inbound "${inboundId}"`);
    const journal = await journalFor(shop, command, {
      ...before,
      lines: [...(isOfAllLines ? before.lines : []), ...asked],
    });
    const { policy, stamp } = journal;
    const edited = edit(before, { policy, stamp, book: (sku) => journal.book(sku) });
    if (digest(edited.inbound) === digest(before)) return { result: before.revision };
    const inbound = { ...edited.inbound, revision: before.revision + 1, change: { ...stamp, type } };
    return decided(shop, journal, inbound, postingsOf(before, edited, asked));
  });
}

async function journalFor(
  shop: Shop,
  { id: commandId, inboundId, note, metadata }: InboundCommand,
  { to, from, lines }: Pick<Inbound, "to" | "from"> & { lines: readonly Pick<Line, "sku">[] },
): Promise<Journal> {
  const locations = from === undefined ? [to] : [to, from];
  const books = await loadBooksToChange(
    shop,
    lines.map(({ sku }) => ({ sku, locations })),
  );
  return new Journal(books, stampOf(shop, { commandId, inboundId, note, metadata }));
}

async function decided(shop: Shop, journal: Journal, inbound: Inbound, postings: Posting[]): Promise<Decision<number>> {
  for (const { movement, path } of postings) {
    if (path) journal.post(movement, path);
    else journal.force(movement);
  }
  return { result: inbound.revision, records: [inboundRevisions.item(inbound)], work: await journal.work(shop) };
}
