// Makes a shop with every type of record in it, and keeps its backup with what it answered.
import { chmodSync, mkdirSync } from "node:fs";
import { join } from "node:path";
import { expect } from "vitest";
import { importGeoNames } from "#inventory/routing";
import { DAY, HOUR, MINUTE, toIso } from "#platform/values";
import { backUp } from "../../packages/apps/cli/backup/write.ts";
import { producerFor } from "../support/commands.ts";
import { crashes, unfinishedOperations } from "../support/crashing.ts";
import { signInAs, startProvider } from "../support/provider.ts";
import { ALLOW_LOOPBACK, startReceiver } from "../support/receiver.ts";
import { linesOf, manySkus, START } from "../support/shop.ts";
import { ADDRESS as FACILITY_ADDRESS, SHELF } from "../vendors/fulfillmenttools/tenant.ts";
import { sendSigned, signed } from "../vendors/magento/signing.ts";
import { ADDRESS as STORE_ADDRESS } from "../vendors/tiendanube/store.ts";
import { versionToRenew, writeLines } from "./kept.ts";
import { BACKUPS, openShopForBackup } from "./kept-backups.ts";

const MAGENTO = "/rest/V1/inventory";
const TIENDANUBE = "/tiendanube/v1/1";
const ODD_SKU = "Чашка #1/2";

// Each part makes its records through `write`, and gives the URLs that show them.

async function network({ write, operator }) {
  for (const [code, postcode] of [
    ["east", "10577"],
    ["west", "89501"],
  ]) {
    await write("PUT", `/v1/locations/${code}`, {
      name: code,
      country: "US",
      city: "Town",
      street: "1 Main St",
      postcode,
      metadata: { floor: 2 },
    });
    await write("PUT", `/v1/locations/${code}/pickup-point`, { name: `Counter ${code}` });
    await write("PUT", `/v1/locations/east/storage-locations/${code}-1`, { name: "Shelf", traits: { PICKABLE: true } });
  }
  await write("PUT", "/v1/locations/erp", { name: "ERP", provider: { id: "external" }, remoteId: "W-1" });
  await write("PUT", "/v1/stocks/2", { name: "Web", locations: ["east", "west", "erp"] });
  await write("PUT", "/v1/stocks/3", { name: "West", locations: ["west"], algorithm: { id: "fewest_shipments" } });
  await write("PUT", "/v1/channels/app", { stock: 2, strategy: "IRON_RESERVE" });
  await write("PUT", "/v1/settings/pickup-search", { open: false });
  await write("PUT", "/v1/settings/distance-provider", { id: "offline" });
  await write("PATCH", "/v1/settings", { values: { notifyBelow: 3 } });
  await write("PATCH", "/v1/settings", { stock: 3, values: { onlyLeftBelow: 5 } });
  await write("PATCH", "/v1/settings", { location: "west", values: { notifyBelow: 4 } });
  await write("PATCH", "/v1/settings", { itemType: "by-length", values: { decimalQty: true, minSaleQty: 0.5 } });
  await write("PATCH", "/v1/settings", { sku: "ROPE", values: { itemType: "by-length", maxSaleQty: 50 } });
  await write("PUT", "/v1/order-states/complete", { effect: "deduct" });
  await importGeoNames(
    operator,
    Buffer.from(["CA", "V6B", "Vancouver", ...Array(6).fill(""), 49.28, -123.11, 4].join("\t")),
  );
  return [
    ...["locations", "stocks", "channels", "order-states", "item-types"].map((list) => `/v1/${list}`),
    "/v1/locations/east/storage-locations",
    "/v1/item-types/by-length/skus",
    "/v1/settings?sku=ROPE&stock=3",
    "/v1/settings/distance-provider",
    "/v1/pickup-points?stock=2&near=V6B&country=CA&radiusKm=5000",
  ];
}

async function goods({ write }) {
  const counts = [
    ["MUG", "east", 20],
    ["MUG", "west", 5],
    ["ROPE", "east", 12.3456],
    [ODD_SKU, "west", 2],
    ["GEAR", "erp", 9],
    ["HOT", "east", 200],
  ];
  await write("POST", "/v1/counts", {
    id: "opening",
    counts: counts.map(([sku, location, quantity]) => ({ sku, location, quantity })),
    asOf: toIso(START),
  });
  await write("POST", "/v1/adjustments", {
    id: "move",
    sku: "MUG",
    location: "east",
    to: "west",
    type: "move",
    quantity: 2,
    note: "Van",
  });
  const lot = {
    sku: "MILK",
    location: "east",
    quantity: 1,
    expiresAt: toIso(START + 30 * DAY),
    storageLocation: "east-1",
  };
  await write("POST", "/v1/lot-changes", {
    id: "delivery",
    changes: manySkus(20, "B").map((batch) => ({ action: "create", ...lot, batch })),
  });
  await write("PUT", "/v1/channels/app/groups/launch", {
    sku: "MUG",
    until: toIso(START + 30 * DAY),
    allocations: [{ location: "east", quantity: 4 }],
  });
  for (const id of ["deleted", "kept"]) {
    await write("POST", `/v1/imports?id=${id}&wait=true`, Buffer.from("sku,source_code,quantity\nPOT,east,3\n"));
  }
  await write("DELETE", "/v1/imports/deleted");
  await write("PATCH", "/v1/items", { sku: "MUG", name: "Crème mug", barcodes: ["5400000002649"] });
  await write("POST", "/v1/renames", { id: "rename", from: "POT", to: "TEAPOT" });
  await write("POST", "/v1/exports", { kind: "levels" });
  const skus = ["MUG", "ROPE", "MILK", "GEAR", "POT", "HOT", ODD_SKU].map((sku) => `sku=${encodeURIComponent(sku)}`);
  return [
    ...skus.flatMap((sku) => [`/v1/ledger?${sku}`, `/v1/levels?${sku}`]),
    ...["stock=2", "stock=3", "channel=app"].map((seller) => `/v1/salable?${seller}&${skus.join("&")}`),
    ...[
      "skus",
      "items?q=creme",
      "items?barcode=05400000002649",
      "levels?location=west",
      "lots?sku=MILK",
      "lots?location=west",
      "stocks/2/salable",
      "imports",
      "exports",
    ].map((list) => `/v1/${list}`),
    ...["low-stock", "out-of-stock", "unfillable-orders"].map((report) => `/v1/reports/${report}`),
    "/v1/salable/breakdown?stock=2&sku=MUG",
    "/v1/channels/app/groups",
    "/v1/batch-orders?batch=B-0000",
  ];
}

async function buying({ write, send, advance }) {
  await write("PATCH", "/v1/settings", { sku: "SEED", values: { leadTimeDays: 10, packSize: 6 } });
  // So many entries, once they are old enough, that the report stores their totals.
  const changes = manySkus(100, "S").map((batch) => ({
    action: "create",
    sku: "SEED",
    location: "east",
    quantity: 1,
    batch,
  }));
  await write("POST", "/v1/lot-changes", { id: "seeds", changes });
  advance(HOUR);
  expect((await send("GET", "/v1/reports/reorder?location=east&sku=SEED")).status).toBe(200);
  return ["/v1/settings?sku=SEED"];
}

async function orders({ write, queues, drain }) {
  const ids = [];
  async function place(id, quantities, fields, ...commands) {
    ids.push(id);
    await write("POST", "/v1/orders", {
      id,
      ...(!fields.channel && { stock: 2 }),
      lines: linesOf(quantities),
      ...fields,
    });
    for (const [collection, body] of commands) await write("POST", `/v1/orders/${id}/${collection}`, { id, ...body });
  }
  const recipient = { name: "A buyer", email: "buyer@example.com" };
  await place("open", { MUG: 2, ROPE: 1.5 }, { channel: "app", metadata: { note: "long ".repeat(200) } }, [
    "amendments",
    { lines: linesOf({ MUG: 3 }) },
  ]);
  await place("routed", { MUG: 1 }, { routing: { algorithm: "priority" }, recipient });
  await place("held", { MUG: 1 }, { expiresInSeconds: 86_400 });
  await place(
    "confirmed",
    { MUG: 1 },
    { expiresInSeconds: 86_400 },
    ["confirmations"],
    ["transitions", { state: "complete" }],
  );
  await place("cancelled", { MUG: 1 }, {}, ["cancellations"]);
  await place(
    "returned",
    { MILK: 20 },
    {},
    ["shipments", { tracking: { code: "T1" } }],
    ["fulfillments/1/events", { status: "in_transit" }],
    ["returns", { lines: linesOf({ MILK: 3 }), restock: true }],
  );
  await place("settled", { GEAR: 2 }, {});
  await write("POST", "/v1/counts", {
    id: "erp",
    counts: [{ sku: "GEAR", location: "erp", quantity: 7 }],
    settles: ["settled"],
  });
  await place("acknowledged", { GEAR: 1 }, {}, ["acknowledgements", { location: "erp" }]);
  await write("PATCH", "/v1/settings", { sku: "HOT", values: { flashSale: true } });
  for (const id of ["hot-1", "hot-2"]) await place(id, { HOT: 1 }, {});
  await write("PATCH", "/v1/settings", { sku: ODD_SKU, values: { backorders: "yes" } });
  await place("backordered", { [ODD_SKU]: 3 }, {});
  for (const id of ["short-1", "short-2"]) await place(id, { POT: 1 }, {});
  await write("POST", "/v1/adjustments", { id: "broken", sku: "POT", location: "east", type: "decrease", quantity: 3 });

  const send = producerFor(queues.commands.url);
  for (const [id, quantity] of [
    ["by-sqs", 1],
    ["too-many", 999],
  ]) {
    await send({ command: "placeOrder", body: { id, stock: 3, lines: linesOf({ MUG: quantity }) } });
  }
  await drain();
  return [
    ...ids.map((id) => `/v1/orders/${id}`),
    "/v1/orders",
    "/v1/outcomes?command=placeOrder&id=by-sqs",
    "/v1/rejected-messages",
  ];
}

async function jobs({ write }) {
  await write("PUT", "/v1/queues/mail", { processor: "pull", leaseSeconds: 60 });
  const chain = [1, 2, 3].map((payload) => ({ type: "send", payload, unique: true, orderingKey: "k" }));
  await write("POST", "/v1/queues/mail/batches", { id: "chain", jobs: chain });
  const [{ id, lease }] = (await write("POST", "/v1/queues/mail/claims", {})).items;
  await write("POST", `/v1/jobs/${id}/result`, { lease, state: "success" });
  await write("POST", "/v1/queues/mail/claims", {});
  return ["/v1/queues", "/v1/queues/mail/jobs", `/v1/jobs/${id}`];
}

async function money({ write, advance, sweep }) {
  const now = Date.now();
  await write("PUT", "/v1/price-rules/bulk", {
    rules: [{ qtyStart: 10, operation: "subtract", adjustType: "percentage", value: "12.5" }],
  });
  const meters = [
    { code: "calls", type: "counter", unitPrice: "0.05" },
    { code: "seats", type: "gauge", unitPrice: "5" },
  ];
  await write("PUT", "/v1/plans/daily", {
    currency: "USD",
    price: "30",
    billing: "postpaid",
    schedule: { kind: "rolling", unit: "day" },
    meters,
  });
  await write("PUT", "/v1/subscriptions/s1", { plan: "daily", startsAt: toIso(now - DAY + HOUR) });
  const usage = (id, fields) =>
    write("POST", "/v1/usage", { id, subscription: "s1", meter: "calls", quantity: 20, ...fields });
  await usage("calls");
  await usage("wrong");
  await write("POST", "/v1/usage/wrong/voids", { id: "void" });
  await usage("seats", { meter: "seats", quantity: 2, from: toIso(now - DAY + HOUR) });
  advance(HOUR + 10 * MINUTE);
  await sweep();
  await usage("late", { at: toIso(now) });
  return [
    "price-rules",
    "price-rules/bulk",
    "plans",
    "subscriptions",
    "usage?subscription=s1",
    "invoices",
    "subscriptions/s1/charges",
  ].map((path) => `/v1/${path}`);
}

async function kits({ write }) {
  await write("POST", "/v1/counts", {
    id: "parts",
    counts: ["BOLT", "NUT"].map((sku) => ({ sku, location: "east", quantity: 40 })),
  });
  for (const sku of manySkus(21, "PACK")) await write("PATCH", "/v1/items", { sku, components: linesOf({ BOLT: 2 }) });
  await write("PATCH", "/v1/items", {
    sku: "SET",
    components: linesOf({ "PACK-0000": 1, NUT: 2 }),
    shipTogether: true,
  });
  await write("POST", "/v1/orders", { id: "kits", stock: 2, lines: linesOf({ SET: 2, NUT: 1 }) });
  await write("POST", "/v1/orders/kits/shipments", { id: "one-kit", lines: linesOf({ SET: 1 }) });
  return ["/v1/orders/kits", "/v1/orders?sku=SET", "/v1/kits?partSku=NUT", "/v1/salable/breakdown?sku=SET"];
}

async function vendors(shop) {
  const { write } = shop;
  await write("POST", `${MAGENTO}/sources`, {
    source: { source_code: "mage", name: "Mage", country_id: "FR", postcode: "75001", email: "mage@example.com" },
  });
  await write("PUT", "/v1/settings/magento", { acceptUnknownSkus: true });
  await write("POST", "/rest/async/bulk/V1/inventory/source-items-delete", [
    { sourceItems: [{ sku: "NEVER-HELD", source_code: "default" }] },
  ]);
  await write("POST", `${MAGENTO}/source-items`, {
    sourceItems: [{ sku: "HAT", source_code: "mage", quantity: 4, status: 0 }],
  });
  await sendSigned(
    shop,
    signed(await write("POST", "/v1/integrations", { id: "erp", name: "ERP", scopes: ["setup:read"] })),
  );

  await write("POST", `${TIENDANUBE}/locations`, { name: "Centro", address: STORE_ADDRESS });
  const { variants } = await write("POST", `${TIENDANUBE}/products`, {
    name: "Mate",
    variants: [{ sku: "MATE", price: "10.5", stock: 5 }],
  });
  const sale = await write("POST", `${TIENDANUBE}/orders`, {
    products: [{ variant_id: variants[0].id, quantity: 2 }],
    inventory_behaviour: "claim",
  });
  await write("POST", `${TIENDANUBE}/products`, { name: "Bombilla", variants: [{ id: 1_234_567_890, stock: 1 }] });
  await write("PUT", `${TIENDANUBE}/app`, { client_secret: "not a secret: a kept backup" });
  await write("POST", `${TIENDANUBE}/metafields`, {
    owner_resource: "Order",
    owner_id: sale.id,
    namespace: "nfe",
    key: "list",
    value: "[]",
  });

  const { id: facilityRef } = await write("POST", "/api/facilities", {
    name: "Köln",
    tenantFacilityId: "CGN",
    address: FACILITY_ADDRESS,
  });
  const shelves = `/api/facilities/${facilityRef}/storagelocations`;
  const { id: locationRef } = await write("POST", shelves, {
    name: "A-1",
    ...SHELF,
    traitConfig: [{ trait: "PICKABLE", enabled: false }],
  });
  await write("POST", "/api/stocks", {
    facilityRef,
    locationRef,
    tenantArticleId: "TEA",
    value: 8,
    properties: { batch: "T" },
  });
  await write("PUT", "/api/safetystocks", { operations: [{ facilityRef, tenantArticleId: "TEA", value: 1 }] });
  const channel = await write("POST", "/api/availabilitychannels", { name: "Market", strategy: "REGULAR" });
  return [
    ...["sources", "stocks", "source-items"].map((list) => `${MAGENTO}/${list}?searchCriteria`),
    ...["locations", "products", "orders", `orders/${sale.id}/fulfillment-orders`, "metafields/orders"].map(
      (list) => `${TIENDANUBE}/${list}`,
    ),
    ...[
      "facilities",
      "stocks",
      "safetystocks",
      "availabilitychannels",
      `availabilitychannels/${channel.id}/groups`,
    ].map((list) => `/api/${list}`),
    shelves,
    "/v1/integrations",
    "/v1/tokens",
    "/v1/changes",
  ];
}

async function stocktakes({ write }) {
  const at = { sku: "URN", location: "default" };
  await write("POST", "/v1/counts", { id: "urns", counts: [{ ...at, quantity: 10 }] });
  await write("POST", "/v1/condition-changes", { id: "cracked", ...at, quantity: 2, from: "sellable", to: "damaged" });
  for (const id of ["posted", "open"]) {
    await write("POST", "/v1/stocktakes", { id, location: "default" });
    await write("POST", `/v1/stocktakes/${id}/lines`, { id, lines: [{ sku: "URN", quantity: 7 }] });
  }
  await write("POST", "/v1/stocktakes/posted/postings", { id: "year-end" });
  const lists = ["posted/variances", "open/variances", "open/lines", "open/uncounted"].map(
    (list) => `/v1/stocktakes/${list}`,
  );
  return ["/v1/stocktakes", ...lists, "/v1/levels?sku=URN"];
}

async function inbounds({ write }) {
  const expectedAt = "2099-01-01T00:00:00Z";
  const lines = [{ sku: "VASE", quantity: 10 }];
  await write("POST", "/v1/inbounds", { id: "PO-1", to: "default", expectedAt, supplier: "Potteries", lines });
  await write("POST", "/v1/inbounds/PO-1/receipts", {
    id: "first",
    lines: [{ sku: "VASE", accepted: 6, rejected: 1, batch: "V" }],
  });
  await write("POST", "/v1/orders", {
    id: "preorder",
    stock: 1,
    shipBy: expectedAt,
    lines: [{ sku: "VASE", quantity: 4 }],
  });
  for (const id of ["set-aside", "in-transit"]) {
    await write("POST", "/v1/inbounds", {
      id,
      from: "default",
      to: "east",
      expectedAt,
      lines: [{ sku: "VASE", quantity: 1 }],
    });
  }
  await write("POST", "/v1/inbounds/in-transit/dispatches", { id: "van" });
  return [
    "/v1/inbounds",
    "/v1/inbounds/PO-1",
    "/v1/orders/preorder",
    "/v1/levels?sku=VASE",
    `/v1/salable?stock=1&sku=VASE&by=${expectedAt}`,
  ];
}

async function webhooks({ write, drain }) {
  const { url } = await startReceiver();
  const hook = { url, events: ["location.updated"], secret: `whsec_${btoa("not a secret: a kept backup")}` };
  await write("PUT", "/v1/webhooks/log", hook);
  for (const name of ["Main", "Home"]) await write("PUT", "/v1/locations/default", { name });
  await drain();
  // Its receiver is gone by the time that the backup is restored.
  await write("PUT", "/v1/webhooks/log", { ...hook, enabled: false });
  return ["/v1/webhooks", "/v1/webhooks/log/deliveries"];
}

async function people(shop) {
  await shop.write("PUT", "/v1/roles/clerk", { name: "Clerk", groups: ["clerks"], scopes: ["inventory:read"] });
  expect((await signInAs(shop, "clerk")).status).toBe(201);
  return ["/v1/roles"];
}

export async function writeBackup() {
  const folder = join(BACKUPS, versionToRenew());
  const provider = await startProvider({ clerk: { groups: ["clerks"] } });
  provider.open("http://127.0.0.1:3000");
  const shop = await openShopForBackup({ environment: { ...ALLOW_LOOPBACK, ...provider.environment() } });
  const requests = [];
  async function write(method, url, body?) {
    const { status, body: answer } = await shop.send(method, url, body);
    expect(status, `${method} ${url}: ${JSON.stringify(answer)}`).toBeLessThan(300);
    if (!Buffer.isBuffer(body)) requests.push({ method, url, body, answer });
    shop.advance(1000);
    return answer;
  }
  const urls = [];
  for (const part of [
    network,
    goods,
    buying,
    money,
    orders,
    kits,
    inbounds,
    stocktakes,
    vendors,
    webhooks,
    people,
    jobs,
  ]) {
    urls.push(...(await part({ ...shop, write })));
    await shop.drain();
  }
  // The job that is to list the kits of this part anew stays queued.
  await write("POST", "/v1/adjustments", { id: "bolts", sku: "BOLT", location: "east", type: "new", quantity: 2 });
  while (await shop.sources.stream.pump());
  const counts = manySkus(25, "CUT").map((sku) => ({ sku, location: "default", quantity: 7 }));
  while ((await unfinishedOperations(shop)) === 0) {
    expect(await crashes(1, () => shop.send("POST", "/v1/counts", { id: "cut-off", counts }))).toBe(true);
  }

  mkdirSync(folder, { recursive: true });
  for (const url of urls) {
    const { status, body: answer } = await shop.send("GET", url);
    expect(status, `${url}: ${JSON.stringify(answer)}`).toBe(200);
    requests.push({ method: "GET", url, answer });
  }
  await backUp(shop.operator, join(folder, "shop.jsonl.gz"), { force: true });
  chmodSync(join(folder, "shop.jsonl.gz"), 0o644);
  writeLines(join(folder, "requests.jsonl"), requests);
}
