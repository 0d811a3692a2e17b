import * as z from "zod";
import { choiceOf } from "#platform/plugins";
import { addressFields, code, displayName, metadata, sum, text } from "#platform/values";
import { STRATEGIES } from "./rules/strategy.ts";
import { isPostcodePattern } from "./rules/zones.ts";
import { stockId } from "./stock-id.ts";

export const MAX_LOCATIONS_PER_STOCK = 5000;

export const remoteId = text(255).min(1);

export const locationBody = z.strictObject({
  name: displayName,
  enabled: z.boolean().default(true),
  ...addressFields,
  provider: choiceOf("locationProvider").optional().describe("The system behind it; local by default"),
  remoteId: remoteId.optional().describe("What the provider calls it"),
  metadata: metadata.optional(),
});

export const stockBody = z.strictObject({
  name: displayName,
  locations: z.array(code).max(MAX_LOCATIONS_PER_STOCK).describe("Codes, by priority"),
  algorithm: choiceOf("routingAlgorithm")
    .optional()
    .describe("The routing algorithm for requests that name none, with its settings"),
});

const MAX_ZONES = 100;
// Every order of the channel may be compared with them all.
const MAX_POSTCODES = 5000;

const zone = z.strictObject({
  countries: z
    .array(z.string().regex(/^([A-Za-z]{2}|\*)$/, "Must be a two-letter ISO 3166 code, or * for every country"))
    .min(1)
    .max(300),
  postcodes: z
    .array(
      text(32).refine(
        isPostcodePattern,
        "Must be a postcode, a start such as 96*, or a rising range such as 100...149",
      ),
    )
    .min(1)
    .max(MAX_POSTCODES)
    .optional(),
  stock: stockId,
});

export const channelBody = z.strictObject({
  stock: stockId.describe("For buyers with no address, or with one that no zone has"),
  zones: z
    .array(zone)
    .max(MAX_ZONES)
    .refine(
      (zones) => sum(zones, ({ postcodes = [] }) => postcodes.length) <= MAX_POSTCODES,
      `Must have at most ${MAX_POSTCODES} postcodes in all`,
    )
    .optional()
    .describe("The first that has the buyer's address picks the stock"),
  strategy: z.enum(STRATEGIES).optional().describe("How it uses its allocations; REGULAR by default"),
});

export const locationView = z.object({ code: z.string(), ...locationBody.shape }).meta({ id: "Location" });
export const stockView = z.object({ id: z.int(), ...stockBody.shape }).meta({ id: "Stock" });
export const channelView = z.object({ code: z.string(), ...channelBody.shape }).meta({ id: "Channel" });
