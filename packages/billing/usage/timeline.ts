// A gauge's levels, with overlaps resolved, in pages that a head lists. A record rewrites only the pages at its two
// ends, however many it covers. Pages never change, so those that one head names belong together.
import { randomBytes } from "node:crypto";
import type { Shop } from "#shop";
import { Contention, chunks, defineRecord, joinKey, type Write } from "#table";
import { fold, type Instant } from "#values";
import { overridden, type Step, spansOf } from "../rules/levels.ts";
import type { Span } from "../rules/usage-type.ts";
import type { Window } from "../rules/window.ts";

const STEPS_IN_A_PAGE = 500;
export const MAX_PAGES = 10_000;
// Any more that one record covers are left behind, out of every reader's way.
const MAX_PAGES_ERASED = 20;

interface Gauge {
  life: string;
  meter: string;
}

interface Entry {
  from: Instant;
  id: string;
}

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

async function loadSteps(shop: Shop, gauge: Gauge, entries: readonly Entry[]): Promise<Step[][]> {
  const items = await shop.table.getMany(entries.map(({ id }) => pages.key({ ...gauge, id })));
  return items.map((item) => {
    const page = pages.read(item);
    if (!page) throw new Contention("A newer record has replaced the page");
    return page.steps;
  });
}

export function readLevels(shop: Shop, gauge: Gauge, window: Window): Promise<Span[]> {
  return shop.table.retrying(async () => {
    const entries = (await heads.load(shop.table, gauge))?.entries ?? [];
    const within = entries.slice(indexAt(entries, window.from), indexAt(entries, window.to - 1) + 1);
    return spansOf((await loadSteps(shop, gauge, within)).flat(), window);
  });
}

/** The writes that lay `spans` over the gauge, each over those before it. */
export async function overrideLevels(
  shop: Shop,
  gauge: Gauge,
  spans: readonly Span[],
): Promise<{ writes: Write[]; pageCount: number }> {
  const head = await heads.load(shop.table, gauge);
  const entries = [...(head?.entries ?? [])];
  const fresh = new Map<string, Step[]>();

  for (const span of spans) {
    const [first, last] = [indexAt(entries, span.from), indexAt(entries, span.to)];
    const ends = [...new Set([first, last])].flatMap((index) => entries[index] ?? []);
    const stored = ends.filter(({ id }) => !fresh.has(id));
    const loaded = await loadSteps(shop, gauge, stored);
    const before = ends.flatMap((entry) => fresh.get(entry.id) ?? loaded[stored.indexOf(entry)] ?? []);
    const steps = overridden(before, span);
    const pageLength = Math.ceil(steps.length / Math.ceil(steps.length / STEPS_IN_A_PAGE));
    const replacements = chunks(steps, pageLength).map((page) => {
      const id = randomBytes(9).toString("base64url");
      fresh.set(id, page);
      return { id, from: page[0]?.[0] ?? 0 };
    });
    entries.splice(first, last - first + 1, ...replacements);
  }

  const kept = new Set(entries.map(({ id }) => id));
  const dropped = (head?.entries ?? []).filter(({ id }) => !kept.has(id)).slice(0, MAX_PAGES_ERASED);
  const writes = [
    heads.save({ ...gauge, revision: (head?.revision ?? -1) + 1, entries }, head),
    ...[...fresh].filter(([id]) => kept.has(id)).map(([id, steps]) => ({ put: pages.item({ ...gauge, id, steps }) })),
    ...dropped.map(({ id }) => ({ delete: pages.key({ ...gauge, id }) })),
  ];
  return { writes, pageCount: entries.length };
}
