// A gauge's levels, with overlaps resolved, in pages that a head lists. A record rewrites only the pages at its two
// ends, however many it covers. Pages never change, so those that one head names belong together.
import { randomBytes } from "node:crypto";
import type { Shop } from "#platform/shop";
import { Contention, chunks, defineRecord, joinKey, type Write } from "#platform/table";
import { fold, type Instant } from "#platform/values";
import { overridden, type Step, spansOf } from "../rules/levels.ts";
import type { Span } from "../rules/usage-type.ts";
import type { Window } from "../rules/window.ts";

const STEPS_IN_A_PAGE = 500;
// The most replaced pages that one record deletes. Any others stay stored, but the head no longer lists them.
const MAX_PAGES_ERASED = 20;

interface Gauge {
  life: string;
  meter: string;
}

interface Entry {
  from: Instant;
  id: string;
}

/** The steps of pages, by id. */
type Known = Map<string, Step[]>;

function partitionOf({ life, meter }: Gauge): string {
  return joinKey("GAUGE", life, fold(meter));
}

const heads = defineRecord<Gauge, Gauge & { revision: number; entries: Entry[] }>({
  type: "gauge",
  key: (gauge) => ({ pk: partitionOf(gauge), sk: "HEAD" }),
});

const pages = defineRecord<Gauge & { id: string }, Gauge & { id: string; steps: Step[] }>({
  type: "gaugePage",
  key: (page) => ({ pk: partitionOf(page), sk: joinKey("PAGE", page.id) }),
});

/** The first page also stands for all time before it. */
function indexAt(entries: readonly Entry[], at: Instant): number {
  return Math.max(
    0,
    entries.findLastIndex(({ from }) => from <= at),
  );
}

export function pagesWithin(entries: readonly Entry[], { from, to }: Window): Entry[] {
  return entries.slice(indexAt(entries, from), indexAt(entries, to - 1) + 1);
}

export async function listPages(shop: Shop, gauge: Gauge): Promise<Entry[]> {
  return (await heads.load(shop.table, gauge))?.entries ?? [];
}

export async function revisionOf(shop: Shop, gauge: Gauge): Promise<number> {
  return (await heads.load(shop.table, gauge))?.revision ?? -1;
}

/** The steps of those pages. Only pages that `known` lacks are read, and they are added to it. */
async function stepsOf(shop: Shop, gauge: Gauge, entries: readonly Entry[], known: Known): Promise<Step[]> {
  const unread = entries.filter(({ id }) => !known.has(id));
  const items = await shop.table.getMany(unread.map(({ id }) => pages.key({ ...gauge, id })));
  for (const { id, steps } of items.flatMap((item) => pages.read(item) ?? [])) known.set(id, steps);
  if (unread.some(({ id }) => !known.has(id))) throw new Contention("A newer record has replaced the page");
  return entries.flatMap(({ id }) => known.get(id) ?? []);
}

export function readLevels(shop: Shop, gauge: Gauge, window: Window): Promise<Span[]> {
  // Kept from try to try: a long reading that began anew would never finish between two records of a busy gauge.
  const known: Known = new Map();
  return shop.table.retrying(async () => {
    const entries = pagesWithin(await listPages(shop, gauge), window);
    return spansOf(await stepsOf(shop, gauge, entries, known), window);
  });
}

export interface Override {
  meter: string;
  /** The one that the gauge gets. */
  revision: number;
  writes: Write[];
  /** All that the gauge then has. */
  pages: Entry[];
  /** The ends of the spans that made it need another page. */
  grownAt: Instant[];
}

/** Lays `spans` over the gauge, each over those before it. */
export async function overrideLevels(shop: Shop, gauge: Gauge, spans: readonly Span[]): Promise<Override> {
  const head = await heads.load(shop.table, gauge);
  const entries = [...(head?.entries ?? [])];
  const known: Known = new Map();
  const grownAt: Instant[] = [];

  for (const span of spans) {
    const [first, last] = [indexAt(entries, span.from), indexAt(entries, span.to)];
    const ends = [...new Set([first, last])].flatMap((index) => entries[index] ?? []);
    const steps = overridden(await stepsOf(shop, gauge, ends, known), span);
    const pageLength = Math.ceil(steps.length / Math.ceil(steps.length / STEPS_IN_A_PAGE));
    const replacements = chunks(steps, pageLength).map((page) => {
      const id = randomBytes(9).toString("base64url");
      known.set(id, page);
      return { id, from: page[0]?.[0] ?? 0 };
    });
    const replaced = entries.splice(first, last - first + 1, ...replacements);
    if (replacements.length > replaced.length) grownAt.push(...[span.from, span.to].filter(Number.isFinite));
  }

  const [before, after] = [idsOf(head?.entries), idsOf(entries)];
  const revision = (head?.revision ?? -1) + 1;
  const writes = [
    heads.save({ ...gauge, revision, entries }, head),
    ...[...after.difference(before)].map((id) => ({ put: pages.item({ ...gauge, id, steps: known.get(id) ?? [] }) })),
    ...[...before.difference(after)].slice(0, MAX_PAGES_ERASED).map((id) => ({ delete: pages.key({ ...gauge, id }) })),
  ];
  return { meter: gauge.meter, revision, writes, pages: entries, grownAt };
}

function idsOf(entries: readonly Entry[] = []): Set<string> {
  return new Set(entries.map(({ id }) => id));
}
