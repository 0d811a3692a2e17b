import { type Network, refuseWithoutCountry, stockFor } from "#inventory/network/rules";
import { type Address, digest, fieldError, refuseIfAny } from "#platform/values";
import { isPickup } from "./fulfillment.ts";
import type { Order } from "./order.ts";

/** A pickup was sold from its store's zone, so the buyer's address counts only once goods are to be sent there. */
function destinationsOf({ delivery = {}, fulfillments, pickupLocation }: Order): (Address | undefined)[] {
  return [delivery, ...fulfillments.filter(({ destination }) => destination)]
    .filter((one) => pickupLocation === undefined || !isPickup(one))
    .map(({ destination }) => destination);
}

/** The addresses that a change gives an order of a channel. */
export function newDestinations(before: Order, after: Order): Address[] {
  if (before.channel === undefined) return [];
  const known = new Set(destinationsOf(before).map(digest));
  return destinationsOf(after).flatMap((address) => (address && !known.has(digest(address)) ? address : []));
}

/**
 * An order stays on the stock that it was sold from. So it may take a new address only within its zone, or in a zone
 * that every location of its stock serves too.
 */
export function refuseOutOfZone(order: Order, destination: Address, network: Network): void {
  const channel = order.channel === undefined ? undefined : network.get("channel", order.channel);
  if (!channel) return;
  refuseWithoutCountry(channel, destination, ["destination", "country"]);
  const stock = stockFor(channel, destination);
  // Zones that have changed since the sale must not stand in the way of correcting a street.
  if (destinationsOf(order).some((earlier) => stockFor(channel, earlier) === stock)) return;
  const unfit = network.activeLocations(order.stock).find(({ code }) => !network.stocksServedBy(code).includes(stock));
  if (!unfit) return;
  const why = `That address is served by stock ${stock}, which lacks ${unfit.code} of the order's stock ${order.stock}`;
  refuseIfAny("wrong_state", [fieldError(["destination"], `${why}. Cancel the order and place it anew`, { stock })]);
}
