import { ASSAM, EARL_GREY, MATCHA, OOLONG, SENCHA } from "./catalogue.ts";
import { ago, type DemoShop, type Episode, linesOf } from "./episode.ts";

function buyer(name: string, street: string, city: string, region: string, postcode: string) {
  return { recipient: { name }, destination: { street, city, region, postcode, country: "US" } };
}

const CAFE = buyer("Station café", "3 Depot Square", "Boston", "MA", "02110");
const HOTEL = buyer("Lakeside hotel, kitchen", "1 Shore Drive", "Chicago", "IL", "60601");
const OFFICE = buyer("Front desk, 4th floor", "220 Mill Street", "Philadelphia", "PA", "19103");
const BAKERY = buyer("Corner bakery", "58 Orchard Avenue", "Sacramento", "CA", "95814");

interface Wish {
  to?: typeof CAFE;
  /** Routes it there by hand. */
  from?: string;
  fields?: object;
}

function order(
  { command }: DemoShop,
  id: string,
  quantities: Record<string, number>,
  wish: Wish = {},
): Promise<unknown> {
  const { to, from, fields } = wish;
  const lines = linesOf(quantities);
  const shipping = to && { type: "ship", carrier: "Parcel service", option: "Ground" };
  const routing = (to ?? from) && { destination: to?.destination, shipments: from && [{ location: from, lines }] };
  return command("/v1/orders", { id, channel: "web", lines, recipient: to?.recipient, shipping, routing, ...fields });
}

function inbound(
  { command, inDays }: DemoShop,
  id: string,
  dueInDays: number,
  quantities: Record<string, number>,
  fields: object,
): Promise<unknown> {
  return command("/v1/inbounds", {
    id,
    to: "newark",
    expectedAt: inDays(dueInDays),
    lines: linesOf(quantities),
    ...fields,
  });
}

const goodsOnTheirWay: Episode[] = [
  ago(16, (shop) => inbound(shop, "PO-102", -2, { WHISK: 20, TIMER: 30 }, { supplier: "Bamboo Works" })),
  ago(9, (shop) => inbound(shop, "PO-103", 2, { [OOLONG]: 48 }, { supplier: "Harbor Imports", reference: "HI-55810" })),
  ago(4, (shop) => inbound(shop, "PO-104", 10, { TEAPOT: 18, STRAINER: 24 }, { supplier: "Ironworks" })),
  ago(3, (shop) =>
    inbound(
      shop,
      "PO-105",
      0.25,
      { [SENCHA]: 24, CADDY: 12, BOWL: 6 },
      { supplier: "Harbor Imports", reference: "HI-55902" },
    ),
  ),
  ago(1.1, async (shop) => {
    await inbound(shop, "TR-201", 4, { KETTLE: 3 }, { from: "reno", to: "brooklyn" });
    await shop.command("/v1/inbounds/TR-201/dispatches");
  }),
];

const ordersToPick: Episode[] = [
  ago(0.9, (shop) => order(shop, "demo-30", { [ASSAM]: 12, [EARL_GREY]: 6, CADDY: 4 }, { to: CAFE })),
  ago(0.7, async (shop) => {
    await order(shop, "demo-31", { [SENCHA]: 3, KETTLE: 1 }, { to: OFFICE });
    await shop.command("/v1/orders/demo-31/transitions", { state: "paid" });
    await shop.call("PATCH", "/v1/orders/demo-31/fulfillments/1", { status: "packed" });
  }),
  ago(0.5, (shop) => order(shop, "demo-32", { "MATCHA-SET": 2, [SENCHA]: 2 }, { to: HOTEL })),
  ago(0.4, (shop) => order(shop, "demo-33", { [EARL_GREY]: 8, [MATCHA]: 2 }, { to: BAKERY, from: "reno" })),
  ago(0.3, (shop) =>
    order(
      shop,
      "demo-34",
      { [ASSAM]: 2, BOWL: 1 },
      { fields: { recipient: { name: "Book club" }, pickupLocation: "brooklyn" } },
    ),
  ),
  ago(0.2, (shop) => order(shop, "demo-35", { [ASSAM]: 4, [MATCHA]: 1, CADDY: 2 }, { to: OFFICE })),
  ago(0.18, (shop) => order(shop, "demo-36", { "CADDY-6": 1, [ASSAM]: 6 }, { to: HOTEL })),
  ago(0.15, (shop) => order(shop, "demo-37", { [SENCHA]: 1, BOWL: 2 }, { to: CAFE })),
  // No one location has four, so its page recommends two shipments.
  ago(0.1, (shop) => order(shop, "demo-38", { TEAPOT: 4 })),
  ago(0.05, (shop) => order(shop, "demo-39", { TEAPOT: 6 }, { fields: { shipBy: shop.inDays(14) } })),
  ago(0, (shop) => order(shop, "demo-40", { KETTLE: 1, CADDY: 1 }, { fields: { expiresInSeconds: 86_400 } })),
];

const troubles: Episode[] = [
  // A preorder whose delivery then slips.
  ago(6, (shop) => order(shop, "demo-27", { [OOLONG]: 6 }, { to: HOTEL, fields: { shipBy: shop.inDays(5) } })),
  ago(1, ({ command, inDays }) =>
    command("/v1/inbounds/PO-103/amendments", { expectedAt: inDays(9), note: "Held at the port" }),
  ),
  // An order for timers that a count then does not find.
  ago(1.5, (shop) => order(shop, "demo-29", { TIMER: 3 })),
  ago(0.6, ({ command }) =>
    command("/v1/counts", { counts: [{ sku: "TIMER", location: "newark", quantity: 1 }], note: "Two were broken" }),
  ),
  ago(5, async (shop) => {
    await order(shop, "demo-28", { KETTLE: 2 }, { to: BAKERY, from: "reno" });
    await shop.command("/v1/orders/demo-28/shipments", { tracking: { code: "PCL-20418" } });
  }),
  ago(2, ({ command }) =>
    command("/v1/orders/demo-28/returns", {
      lines: [{ sku: "KETTLE", quantity: 1, condition: "inspection" }],
      restock: true,
    }),
  ),
];

const damage = ago(1.3, ({ command }) =>
  command("/v1/condition-changes", {
    sku: "BOWL",
    location: "newark",
    quantity: 2,
    from: "sellable",
    to: "damaged",
    note: "Chipped",
  }),
);

const stocktakes: Episode[] = [
  ago(0.95, async ({ command }) => {
    await command("/v1/stocktakes", {
      id: "ST-301",
      location: "brooklyn",
      skus: [SENCHA, EARL_GREY],
      note: "Spot check",
    });
    await command("/v1/stocktakes/ST-301/lines", { lines: linesOf({ [SENCHA]: 11, [EARL_GREY]: 9 }) });
    await command("/v1/stocktakes/ST-301/postings");
  }),
  ago(0.08, async ({ command }) => {
    await command("/v1/stocktakes", { id: "ST-302", location: "newark", note: "Monthly count" });
    const lines = linesOf({ CADDY: 50, WHISK: 10, TIMER: 1 }).map((line) => ({ ...line, storageLocation: "C-01" }));
    await command("/v1/stocktakes/ST-302/lines", { lines });
  }),
];

const allocation = ago(3, ({ call }) =>
  call("PUT", "/v1/channels/marketplace/groups/caddy-offer", {
    sku: "CADDY",
    allocations: [{ location: "newark", quantity: 15 }],
  }),
);

/** What the shop's staff find when they come in. */
export const openWork: Episode[] = [
  ...goodsOnTheirWay,
  ...ordersToPick,
  ...troubles,
  damage,
  ...stocktakes,
  allocation,
];
