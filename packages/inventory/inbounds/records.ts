import pMap from "p-map";
import { bookStepper } from "#inventory/books";
import { latestRevision, type Revisions, revisionToChange } from "#platform/commands";
import type { Projection, Shop } from "#platform/shop";
import { defineRecord, joinKey, newOrBelow, PARALLEL, type Range, sortable } from "#platform/table";
import { type Instant, toIso } from "#platform/values";
import { type Inbound, type InboundStatus, isUnderWay, statusOf } from "./rules/inbound.ts";

/** Each change adds a revision, so a repeated command can be shown the inbound that it saw. */
export const inboundRevisions = defineRecord<Pick<Inbound, "id" | "revision">, Inbound>({
  type: "inbound",
  key: ({ id, revision }) => ({ pk: revisionsOf(id).partition, sk: sortable(revision) }),
});

export function revisionsOf(id: string): Revisions<Inbound> {
  return { partition: joinKey("INBOUND", id), read: (item) => inboundRevisions.read(item) };
}

export function findInbound(shop: Shop, id: string): Promise<Inbound | undefined> {
  return latestRevision(shop, revisionsOf(id));
}

export function findInboundToChange(shop: Shop, id: string): Promise<Inbound | undefined> {
  return revisionToChange(shop, revisionsOf(id), bookStepper);
}

export interface InboundSummary
  extends Pick<Inbound, "id" | "revision" | "to" | "from" | "expectedAt" | "supplier" | "reference" | "createdAt"> {
  status: InboundStatus;
  lineCount: number;
  updatedAt: Instant;
}

export function summaryOf(inbound: Inbound): InboundSummary {
  const { id, revision, to, from, expectedAt, supplier, reference, createdAt, lines, change } = inbound;
  const head = { id, revision, to, from, expectedAt, supplier, reference, createdAt };
  return { ...head, status: statusOf(inbound), lineCount: lines.length, updatedAt: change.at };
}

export const INBOUNDS: Range = { partition: "INBOUNDS", mayLag: true };

/** Those that have goods to come, by when they are due. */
export const UNDER_WAY: Range = { index: "gsi1", partition: "UNDER_WAY" };

export const inboundSummaries = defineRecord<Pick<Inbound, "id" | "createdAt">, InboundSummary>({
  type: "inboundSummary",
  key: ({ id, createdAt }) => ({ pk: INBOUNDS.partition, sk: joinKey(toIso(createdAt), id) }),
  indexes: ({ id, status, expectedAt }) => ({
    gsi1: isUnderWay(status) && { pk: UNDER_WAY.partition, sk: joinKey(toIso(expectedAt), id) },
  }),
});

/** Keeps the list of inbounds. A revision may come twice, or late. */
export const inboundProjection: Projection = {
  type: inboundRevisions.type,
  async project(shop, changes): Promise<void> {
    const list = (inbound: Inbound): Promise<void> =>
      shop.table.writeUnlessOutdated({
        put: inboundSummaries.item(summaryOf(inbound)),
        when: newOrBelow("revision", inbound.revision),
      });
    await pMap(
      changes.flatMap(({ after }) => inboundRevisions.read(after) ?? []),
      list,
      PARALLEL,
    );
  },
};

export async function* walkUnderWay(shop: Shop): AsyncGenerator<Inbound> {
  for await (const item of shop.table.walk(UNDER_WAY)) {
    const inbound = await findInbound(shop, inboundSummaries.read(item)?.id ?? "");
    if (inbound) yield inbound;
  }
}
