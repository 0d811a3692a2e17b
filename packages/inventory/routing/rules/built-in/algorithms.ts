import * as z from "zod";
import { choiceOf } from "#platform/plugins";
import { defineRoutingAlgorithm, type RoutingContext } from "../algorithm.ts";

import { NoAnswer } from "../no-answer.ts";
import { byPriority, type RoutingRequest } from "../request.ts";

// The rest of the budget is for checking the answer and writing out the plan.
const SEARCH_SHARE = 0.9;

const distanceProvider = choiceOf("distanceProvider").optional().describe("By default, the shop's");

export const priority = defineRoutingAlgorithm({ id: "priority", label: "The stock's order", route: byPriority });

export const distance = defineRoutingAlgorithm({
  id: "distance",
  label: "Nearest first",
  settings: z.strictObject({ distanceProvider }),
  route: (request, _settings, context) => nearestFirst(request, context),
});

export const fewestShipments = defineRoutingAlgorithm({
  id: "fewest_shipments",
  label: "Fewest shipments",
  settings: z.strictObject({ timeBudgetMs: z.int().min(1).max(10_000).default(1000), distanceProvider }),
  async route(request, { timeBudgetMs }, context) {
    const preference = await nearestFirst(request, context).catch((error: unknown) => {
      if (!(error instanceof NoAnswer)) throw error;
      context.note(`${error.message}. Ties go by priority.`);
      return byPriority(request);
    });
    // Loaded on first use, so that a checkout that does not route so never pays for the search.
    const { fewestLocations } = await import("../fewest/fewest-locations.ts");
    const deadline = context.clock() + SEARCH_SHARE * timeBudgetMs;
    const isSpent = (): boolean => context.clock() >= deadline;
    const { locations, provenMinimal, tiesSettled } = fewestLocations(request.lines, preference, isSpent);
    if (!tiesSettled) {
      const doubt = provenMinimal
        ? "as few shipments may be possible from preferred locations"
        : "fewer may be possible";
      context.note(`The search for the fewest shipments used up its ${timeBudgetMs} ms: ${doubt}.`);
    }
    return { ranking: [...locations, ...preference], provenMinimal };
  },
});

async function nearestFirst(request: RoutingRequest, context: RoutingContext): Promise<string[]> {
  const distances = await context.distances();
  return request.candidates
    .map(({ code }) => ({ code, km: distances.get(code) ?? Number.MAX_VALUE }))
    .sort((a, b) => a.km - b.km)
    .map(({ code }) => code);
}
