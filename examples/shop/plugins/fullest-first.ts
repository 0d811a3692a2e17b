import { choiceOf, defineRoutingAlgorithm, NoAnswer, z } from "stockyard";

/** Evens out the shelves: ships from the location that has the most of what was ordered. */
export const fullestFirst = defineRoutingAlgorithm({
  id: "fullest_first",
  label: "The fullest location first",
  settings: z.strictObject({
    withinKm: z.number().positive().optional().describe("Prefer locations this near to the destination"),
    distanceProvider: choiceOf("distanceProvider").optional(),
  }),
  async route({ candidates, lines }, { withinKm }, context) {
    let codes = candidates.map(({ code }) => code);
    if (withinKm !== undefined) {
      const distances = await context.distances();
      codes = codes.filter((code) => (distances.get(code) ?? Infinity) <= withinKm);
      if (codes.length === 0) throw new NoAnswer(`no location is within ${withinKm} km`);
    }
    const unitsAt = (code: string): number => lines.reduce((units, { offers }) => units + (offers.get(code) ?? 0), 0);
    return codes.sort((a, b) => unitsAt(b) - unitsAt(a));
  },
});
