import * as z from "zod";
import type { Address } from "#platform/values";
import { readReply } from "../call-out.ts";
import { NoAnswer } from "../no-answer.ts";
import type { Coordinates } from "./great-circle.ts";
import type { Kilometres, ProviderContext } from "./provider.ts";

const KEY = "STOCKYARD_GOOGLE_MAPS_KEY";
const BASE_URL = "STOCKYARD_GOOGLE_MAPS_URL";
const MAX_MATRIX_ELEMENTS = 625;

interface Settings {
  travelMode: string;
  timeoutMs: number;
}

const geocodingAnswer = z.object({
  // It goes into notes, so it must not be free text.
  status: z.string().regex(/^[A-Z_]{1,32}$/),
  results: z
    .array(
      z.object({
        types: z.array(z.string()).default([]),
        geometry: z.object({ location: z.object({ lat: z.number(), lng: z.number() }) }),
      }),
    )
    .default([]),
});

// The JSON form of a protocol buffer may leave out a field that is zero.
const matrixAnswer = z.array(
  z.object({
    originIndex: z.int().nonnegative().default(0),
    distanceMeters: z.number().nonnegative().default(0),
    condition: z.string().optional(),
    status: z.object({ code: z.int().default(0) }).optional(),
    error: z.object({ code: z.int() }).optional(),
  }),
);

export async function locate(
  { street, city, region, postcode, country }: Address,
  { timeoutMs }: Settings,
  context: ProviderContext,
): Promise<Coordinates[]> {
  const address = [street, city, region, postcode].filter(Boolean).join(", ");
  if (address === "") return [];
  const query = new URLSearchParams({ address, key: keyIn(context) });
  if (country) query.set("components", `country:${country}`);
  const url = `${baseUrl(context, "https://maps.googleapis.com")}/maps/api/geocode/json?${query}`;
  const reply = await context.call({ url, method: "GET", timeoutMs });
  const { status, results } = readReply("Google's Geocoding API", geocodingAnswer, reply);
  if (status !== "OK" && status !== "ZERO_RESULTS") throw new NoAnswer(`Google's Geocoding API answered ${status}`);
  // Held to a country, Google may answer an unknown address with the middle of that country.
  return results
    .filter(({ types }) => !types.includes("country"))
    .map(({ geometry: { location } }) => ({ latitude: location.lat, longitude: location.lng }));
}

export async function measure(
  { origins, destination }: { origins: Coordinates[]; destination: Coordinates },
  settings: Settings,
  context: ProviderContext,
): Promise<Kilometres> {
  const batches: Promise<Kilometres>[] = [];
  for (let from = 0; from < origins.length; from += MAX_MATRIX_ELEMENTS) {
    batches.push(matrix(origins.slice(from, from + MAX_MATRIX_ELEMENTS), destination, settings, context));
  }
  return (await Promise.all(batches)).flat();
}

async function matrix(
  origins: Coordinates[],
  destination: Coordinates,
  { travelMode, timeoutMs }: Settings,
  context: ProviderContext,
): Promise<Kilometres> {
  const reply = await context.call({
    url: `${baseUrl(context, "https://routes.googleapis.com")}/distanceMatrix/v2:computeRouteMatrix`,
    method: "POST",
    headers: {
      "content-type": "application/json",
      "x-goog-api-key": keyIn(context),
      // Without `status` in the mask, a failed element looks like a good one.
      "x-goog-fieldmask": "originIndex,destinationIndex,status,condition,distanceMeters",
    },
    body: JSON.stringify({ origins: origins.map(waypoint), destinations: [waypoint(destination)], travelMode }),
    timeoutMs,
  });
  const elements = readReply("Google's Routes API", matrixAnswer, reply);
  // The answer is a stream, so a failure can arrive as its last element, after the status line said 200.
  const failure = elements.find(({ error }) => error)?.error;
  if (failure) throw new NoAnswer(`Google's Routes API broke off with error ${failure.code}`);
  const routes = elements.filter(({ condition, status }) => condition === "ROUTE_EXISTS" && !status?.code);
  const kilometres = new Map(routes.map(({ originIndex, distanceMeters }) => [originIndex, distanceMeters / 1000]));
  return origins.map((_, at) => kilometres.get(at));
}

function waypoint({ latitude, longitude }: Coordinates): object {
  return { waypoint: { location: { latLng: { latitude, longitude } } } };
}

function keyIn({ environment }: ProviderContext): string {
  const key = environment[KEY]?.trim();
  if (!key) throw new NoAnswer(`The environment variable ${KEY} is not set`);
  return key;
}

function baseUrl({ environment }: ProviderContext, googles: string): string {
  return (environment[BASE_URL] || googles).replace(/\/$/, "");
}
