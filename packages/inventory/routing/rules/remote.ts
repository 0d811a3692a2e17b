import * as z from "zod";
import { address, code, nonNegativeQuantity, sku, toUnits } from "#platform/values";
import { defineRoutingAlgorithm } from "./algorithm.ts";
import { readReply } from "./call-out.ts";
import type { RoutingRequest } from "./request.ts";

// Lazy, since checkout loads this file at its cold start.
const remoteAnswer = z.lazy(() => {
  const shipment = z.object({ location: code, lines: z.array(z.object({ sku, quantity: nonNegativeQuantity })) });
  return z
    .object({ ranking: z.array(code).optional(), shipments: z.array(shipment).optional() })
    .refine(({ ranking, shipments }) => ranking ?? shipments, "Must have a ranking or shipments");
});

export const remote = defineRoutingAlgorithm({
  id: "remote",
  label: "Ask your own endpoint",
  settings: z.strictObject({
    url: z.url({ protocol: /^https?$/, error: "Must be an http or https URL" }).max(2048),
    timeoutMs: z.int().min(1).max(10_000).default(2000),
  }),
  reveals: () => ["orders:read", "inventory:read"],
  async route(request, { url, timeoutMs }, { call }) {
    const headers = { "content-type": "application/json" };
    const reply = await call({ url, method: "POST", headers, body: JSON.stringify(question(request)), timeoutMs });
    return readReply("The endpoint", remoteAnswer, reply);
  },
});

// A caller's candidates may be whole location records, of which only the address is the endpoint's business.
const addressOnly = z.object(address.shape);

function question({ stock, candidates, lines, destination }: RoutingRequest): object {
  return {
    stock,
    destination,
    locations: candidates.map((candidate) => ({ code: candidate.code, ...addressOnly.parse(candidate) })),
    lines: lines.map(({ sku, quantity, offers, fill }) => ({
      sku,
      quantity: toUnits(quantity),
      offers: [...offers].map(([location, offer]) => ({ location, quantity: toUnits(offer) })),
      contested: fill !== undefined,
    })),
  };
}
