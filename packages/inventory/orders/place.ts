import {
  type Books,
  bookStepper,
  loadBooks,
  loadBooksForLines,
  loadWholeBooksToChange,
  stampOf,
} from "#inventory/books";
import type { Stamp } from "#inventory/books/rules";
import { withParts } from "#inventory/kits";
import { type Seller, sellerOf } from "#inventory/network/rules";
import { commit, type Decision, type Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import type { Item } from "#platform/table";
import { type Address, digest, type Instant, invalid, type Line, type Metadata, SECOND } from "#platform/values";
import { jobItem } from "#services/jobs";
import { withLocationsSecured } from "./routing/pickup.ts";
import { algorithmFor } from "./routing/plan.ts";
import { inTurns, routedByAlgorithm } from "./routing/recommend.ts";
import { differenceOf } from "./rules/difference.ts";
import type { Delivery, Tracking } from "./rules/fulfillment.ts";
import type { Order } from "./rules/order.ts";
import { directed } from "./rules/pickup.ts";
import { orderLines } from "./rules/place.ts";
import { rescheduled } from "./rules/queue.ts";
import { type Parcel, routedByHand } from "./rules/route.ts";
import { EXPIRY_JOB, ROUTING_JOB } from "./store/job-requests.ts";
import { posted, salabilityFor } from "./store/posting.ts";
import { firstTurns } from "./store/queues.ts";
import { orderRevisions } from "./store/records.ts";

export interface Placement extends Seller, Delivery {
  id: string;
  lines: Line[];
  expiresInSeconds?: number;
  shipBy?: Instant;
  pickupLocation?: string;
  /** False records an order whose goods are accounted for elsewhere. */
  reserve?: boolean;
  /** The caller keeps more about each line, such as its price, so the quantities must not be amended. */
  fixedLines?: true;
  /** For its first fulfillment. */
  tracking?: Tracking;
  /** Routes the order as it is placed, or by a job right afterwards. */
  routing?: { algorithm?: string; shipments?: Parcel[]; destination?: Address; later?: boolean };
  metadata?: Metadata;
}

/** Checkout: one batched read, a second for kits' parts, then one transaction with the order and an update for each SKU. */
export function placeOrder(shop: Shop, command: Placement): Promise<Outcome<Order>> {
  const { id } = command;
  const receipt = { ...orderRevisions.key({ id, revision: 0 }), type: orderRevisions.type };
  return commit(shop, { kind: "order", id, content: command, stepper: bookStepper, receipt }, (shop) =>
    decide(shop, withOneDestination(command)),
  );
}

/** The address picks the zone in whichever of its two places it is given. */
function withOneDestination(command: Placement): Placement {
  const { destination = command.routing?.destination, routing } = command;
  if (routing?.destination && digest(routing.destination) !== digest(destination)) {
    throw invalid(["routing", "destination"], "Differs from destination. Give only one of them");
  }
  return { ...command, destination };
}

async function decide(shop: Shop, command: Placement): Promise<Decision<Order>> {
  const { lines, pickupLocation, routing = pickupLocation === undefined ? undefined : {} } = command;
  if (routing?.shipments && (routing.later || routing.algorithm !== undefined)) {
    throw invalid(["routing", "shipments"], "Cannot go with algorithm or later");
  }
  const routesNow = routing !== undefined && !routing.later;
  // A few escrow shards can vouch for a sale from the shelf, but not for a promise by date, nor before the zone is known.
  const seller = command.shipBy === undefined && pickupLocation === undefined ? command : undefined;
  const asked = await (routesNow
    ? loadWholeBooksToChange(shop, lines)
    : seller
      ? loadBooksForLines(shop, seller, lines)
      : loadBooks(shop, lines));
  const books = await withParts(shop, asked, lines, { levels: routesNow, seller });
  const stamp = stampOf(shop);
  const fresh = newOrder(command, books, stamp);
  const { kits } = fresh;
  const reserving = posted(books, differenceOf(undefined, fresh).movements, { stamp, lines, kits });
  const turns = firstTurns(fresh, reserving);
  const placed = rescheduled(fresh, turns);
  const path = ["routing", "algorithm"];
  const algorithm =
    routing && algorithmFor(shop, books.policy.network, { stock: placed.stock, id: routing.algorithm, path });
  const records = jobsFor(placed, command);

  if (!routesNow && !kits?.some(({ shipTogether }) => shipTogether)) {
    return { result: placed, work: await reserving.work(shop), records };
  }
  // An order that is short is refused before any algorithm is asked about it.
  await reserving.confirmRefusals(shop);

  const { order: routed, requests = lines } = routing?.shipments
    ? routedByHand(placed, routing.shipments, {
        network: books.policy.network,
        now: stamp.at,
        path: ["routing", "shipments"],
      })
    : {
        order:
          routesNow && algorithm
            ? await routedByAlgorithm(shop, {
                books,
                order: placed,
                algorithm,
                ...inTurns(placed, placed.shipBy === undefined ? new Map() : turns),
              })
            : placed,
      };
  const { order, movements } = differenceOf(
    undefined,
    await withLocationsSecured(shop, { books, order: routed }, lines),
  );
  return { result: order, work: await posted(books, movements, { stamp, lines: requests, kits }).work(shop), records };
}

function newOrder(command: Placement, books: Books, stamp: Stamp): Order {
  const { id, expiresInSeconds, shipBy, recipient, destination, shipping, pickupLocation, metadata } = command;
  const { network } = books.policy;
  // A pickup's goods go to its store, so that address picks the zone.
  const store = pickupLocation === undefined ? undefined : network.get("location", pickupLocation);
  const seller = sellerOf(network, store?.country ? { ...command, destination: store } : command);
  const order: Order = {
    id,
    revision: 0,
    ...seller,
    placedAt: stamp.at,
    shipBy,
    hold: expiresInSeconds ? { state: "active", expiresAt: stamp.at + expiresInSeconds * SECOND } : undefined,
    reserve: command.reserve === false ? false : undefined,
    fixedLines: command.fixedLines,
    tracking: command.tracking,
    ...orderLines(command.lines, salabilityFor({ ...seller, shipBy }, books), command.reserve),
    fulfillments: [],
    metadata,
    change: { ...stamp, type: "placed" },
  };
  return directed(order, { recipient, shipping, destination, pickupLocation }, network);
}

function jobsFor({ id: orderId, hold, placedAt: now }: Order, { routing }: Placement): Item[] {
  return [
    ...(hold ? [jobItem(EXPIRY_JOB, { payload: { orderId }, now, availableAt: hold.expiresAt })] : []),
    ...(routing?.later ? [jobItem(ROUTING_JOB, { payload: { orderId, algorithm: routing.algorithm }, now })] : []),
  ];
}
