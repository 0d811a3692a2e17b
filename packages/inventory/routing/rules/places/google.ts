import * as z from "zod";
import { defineDistanceProvider } from "./provider.ts";

// Loaded on first use, since checkout has this file at its cold start.
const calls = (): Promise<typeof import("./google-calls.ts")> => import("./google-calls.ts");

/** Places addresses with the Geocoding API and measures roads with the Routes API. */
export const google = defineDistanceProvider({
  id: "google",
  label: "Google Maps, by road",
  settings: z.strictObject({
    travelMode: z.enum(["DRIVE", "BICYCLE", "WALK", "TWO_WHEELER"]).default("DRIVE"),
    timeoutMs: z.int().min(1).max(5000).default(2000),
  }),
  reveals: () => ["orders:read"],
  locate: async (address, settings, context) => (await calls()).locate(address, settings, context),
  measure: async (ways, settings, context) => (await calls()).measure(ways, settings, context),
});
