// Kept apart from the schemas of the set-up, so that checkout does not build those at each cold start.
import { type Address, addressFields } from "#platform/values";

/** The buyer's address in a query. */
export const zoneQuery = {
  country: addressFields.country.describe("The buyer's, which picks among the channel's zones"),
  postcode: addressFields.postcode,
};

/** A query that has the fields of `zoneQuery`, with those as a seller's `destination`. */
export function withDestination<Query extends Pick<Address, "country" | "postcode">>(
  query: Query,
): Query & { destination?: Address } {
  const { country, postcode } = query;
  return country || postcode ? { ...query, destination: { country, postcode } } : query;
}
