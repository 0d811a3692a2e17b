import * as fc from "fast-check";
import { expect, it } from "vitest";
import { linesOf, openTestShop } from "../support/shop.ts";
import { LOCATIONS, links, STOCKS } from "./inputs.ts";

const location = fc.constantFrom(...LOCATIONS);
const lines = fc.integer({ min: 1, max: 3 }).map((MUG) => linesOf({ MUG }));
const routing = fc.record({ algorithm: fc.constantFrom("priority", "fewest_shipments") });
const post = (collection, body) =>
  fc.record({ method: fc.constant("POST"), path: fc.constant(`/${collection}`), body });

const step = fc.oneof(
  post("routings", routing),
  post("routings", fc.record({ shipments: fc.tuple(fc.record({ location, lines })) })),
  post("cancellations", fc.record({ lines })),
  post("shipments", fc.record({ lines })),
  post(
    "shipments",
    fc.record({ lines: fc.tuple(fc.record({ sku: fc.constant("MUG"), quantity: fc.constant(1), location })) }),
  ),
  fc.record({
    method: fc.constant("PATCH"),
    path: fc.constantFrom("/fulfillments/1", "/fulfillments/2"),
    body: fc.oneof(fc.record({ status: fc.constantFrom("packed", "dispatched") }), fc.record({ location })),
  }),
);

/** An order, and what is then done to it, all at once. */
const story = fc.record({
  order: fc.record({ stock: fc.constantFrom(...STOCKS), lines, routing: fc.option(routing, { nil: undefined }) }),
  steps: fc.array(step, { maxLength: 4 }),
});

it("leaves every accepted order shippable, however routing, packing and cancelling race", async () => {
  let stepsTaken = 0;
  const property = fc.asyncProperty(
    fc.tuple(links, links, links),
    fc.array(story, { minLength: 8, maxLength: 8 }),
    async (stocks, stories) => {
      const shop = await openTestShop();
      await shop.stocks({ 9: LOCATIONS, ...Object.fromEntries(STOCKS.map((stock, at) => [stock, stocks[at]])) });
      await shop.count({ MUG: Object.fromEntries(LOCATIONS.map((code) => [code, 3])) });

      const told = stories.map(async ({ order, steps }, id) => {
        if ((await shop.call("POST", "/v1/orders", { id: `o${id}`, ...order })).status !== 201) return [];
        const answers = await Promise.all(
          steps.map(({ method, path, body }, at) =>
            shop.call(method, `/v1/orders/o${id}${path}`, { id: `${id}-${at}`, ...body }),
          ),
        );
        expect(answers.filter(({ status }) => status >= 500)).toEqual([]);
        stepsTaken += answers.filter(({ status }) => status < 300).length;
        return [`o${id}`];
      });

      let shipped = 0;
      for (const id of (await Promise.all(told)).flat()) {
        const { status } = await shop.ok("GET", `/v1/orders/${id}`);
        if (status === "open") await shop.ok("POST", `/v1/orders/${id}/shipments`, { id });
        shipped += (await shop.ok("GET", `/v1/orders/${id}`)).lines[0].shipped;
      }
      const levels = await shop.list("/v1/levels?sku=MUG");
      expect(levels.filter(({ onHand, bound }) => onHand < 0 || bound !== 0)).toEqual([]);
      expect(await shop.salable("MUG", 9)).toBe(12 - shipped);
      await shop.expectBalanced("MUG");
    },
  );
  await fc.assert(property, { seed: 20_261_127, numRuns: 10, endOnFailure: true });
  expect(stepsTaken).toBeGreaterThan(20);
});
