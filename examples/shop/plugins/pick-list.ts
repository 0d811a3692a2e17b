import { defineJobType, success, z } from "stockyard";

/** Adds up a wave of order lines by SKU. A real one would send the list on to a printer or a warehouse system. */
export const pickList = defineJobType({
  id: "pick_list",
  label: "Make a pick list",
  payload: z.strictObject({
    wave: z.string(),
    lines: z.array(z.strictObject({ sku: z.string(), quantity: z.int().positive() })).min(1),
  }),
  fingerprint: ({ wave }) => `pick_list:${wave}`,
  merge: (waiting, next) => ({ ...waiting, lines: [...waiting.lines, ...next.lines] }),
  run({ wave, lines }) {
    const totals = new Map<string, number>();
    for (const { sku, quantity } of lines) totals.set(sku, (totals.get(sku) ?? 0) + quantity);
    return success(`${wave}: ${[...totals].map(([sku, quantity]) => `${quantity} ${sku}`).join(", ")}`);
  },
});
