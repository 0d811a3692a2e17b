import type { Shop } from "#platform/shop";
import { fold } from "#platform/values";
import { skuKey, type Tallies, talliesOf, tallyRecords } from "./records.ts";
import { type CountedLine, linesOf } from "./rules/lines.ts";
import type { Stocktake } from "./rules/stocktake.ts";

export interface SkuLines {
  sku: string;
  lines: CountedLine[];
}

/** Which SKUs to read: one, or those whose `skuKey` is after another. */
export interface Stretch {
  sku?: string;
  after?: string;
  batchSize?: number;
}

/** The lines that a revision of the stocktake has, by SKU. */
export async function* walkLines(
  shop: Shop,
  { id, revision }: Stocktake,
  { sku, after, batchSize }: Stretch = {},
): AsyncGenerator<SkuLines> {
  // A key goes on with digits, which sort before a colon.
  const bounds = sku === undefined ? { from: after && `${after}:` } : { prefix: skuKey(sku) };
  let run: Tallies[] = [];
  const finished = (): SkuLines[] => {
    const lines = linesOf(run.flatMap(({ tallies }) => tallies));
    return run[0] && lines[0] ? [{ sku: run[0].sku, lines }] : [];
  };
  for await (const item of shop.table.walk({ ...talliesOf(id), ...bounds }, { batchSize })) {
    const record = tallyRecords.read(item);
    if (!record || record.since > revision) continue;
    if (run[0] && fold(run[0].sku) !== fold(record.sku)) {
      yield* finished();
      run = [];
    }
    run.push(record);
  }
  yield* finished();
}
