import pMap from "p-map";
import { gatherLevels } from "#inventory/books";
import { loadNetwork } from "#inventory/network";
import { type Location, type PickupPoint, requested, type Seller, sellerOf } from "#inventory/network/rules";
import { type Coordinates, defaultProvider, geocode, greatCircleKm, NoAnswer } from "#inventory/routing";
import { type Shop, unfiltered } from "#platform/shop";
import { PARALLEL } from "#platform/table";
import { type Address, fold, Problem } from "#platform/values";

export interface PickupArea {
  /** A postcode or a city. */
  near: string;
  /** Without one, the place is looked for in each country that has a pickup point. */
  country?: string;
  radiusKm: number;
}

export interface PickupSearch extends Seller {
  area?: PickupArea;
  /** A point must have a level of each, whatever is on hand. */
  skus?: readonly string[];
}

export interface FoundPoint {
  location: Location;
  point: PickupPoint;
  distanceKm?: number;
}

/** A stock's pickup points: nearest first within an area, and otherwise by priority. */
export async function findPickupPoints(shop: Shop, search: PickupSearch): Promise<FoundPoint[]> {
  const { area, skus = [] } = search;
  const network = await loadNetwork(shop);
  const { stock } = sellerOf(network, search, requested);
  const held = Map.groupBy(await gatherLevels(unfiltered(shop), { skus }), ({ location }) => fold(location));
  const wanted = new Set(skus.map(fold)).size;
  const points = network.activeLocations(stock).flatMap((location) => {
    const point = network.get("pickupPoint", location.code);
    const holdsAll = (held.get(fold(location.code))?.length ?? 0) === wanted;
    return point?.enabled && holdsAll ? [{ location, point }] : [];
  });
  if (!area) return points;
  return within(shop, area, points).catch((error: unknown) => {
    throw error instanceof NoAnswer ? new Problem("busy", `${error.message}.`) : error;
  });
}

async function within(shop: Shop, area: PickupArea, points: FoundPoint[]): Promise<FoundPoint[]> {
  const provider = await defaultProvider(shop);
  const locate = (address: Address): Promise<Coordinates[]> => geocode(shop, provider, address);
  const countries = area.country ? [area.country] : points.flatMap(({ location }) => location.country ?? []);
  const matches = await pMap(
    new Set(countries.map((country) => country.toUpperCase())),
    (country) => locate({ country, ...(/\d/.test(area.near) ? { postcode: area.near } : { city: area.near }) }),
    PARALLEL,
  );
  const centres = matches.flat();
  if (centres.length === 0) return [];
  const measure = async (found: FoundPoint): Promise<Required<FoundPoint>> => {
    const [place] = await locate(found.location);
    const nearest = (km: number, centre: Coordinates): number =>
      place ? Math.min(km, greatCircleKm(centre, place)) : km;
    return { ...found, distanceKm: centres.reduce(nearest, Infinity) };
  };
  return (await pMap(points, measure, PARALLEL))
    .filter(({ distanceKm }) => distanceKm <= area.radiusKm)
    .sort((a, b) => a.distanceKm - b.distanceKm);
}
