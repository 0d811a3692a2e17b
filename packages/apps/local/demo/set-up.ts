import { ARTICLES, ASSAM, barcodeOf, EARL_GREY, KITS, SHELVES } from "./catalogue.ts";
import { ago, type DemoShop, type Episode, linesOf } from "./episode.ts";

const LOCATIONS = {
  newark: { name: "Newark warehouse", street: "40 Dock Road", city: "Newark", region: "NJ", postcode: "07102" },
  reno: { name: "Reno warehouse", street: "900 Freight Way", city: "Reno", region: "NV", postcode: "89501" },
  brooklyn: { name: "Brooklyn store", street: "12 Market Lane", city: "Brooklyn", region: "NY", postcode: "11201" },
};

const ORDER_STATES = { paid: "withhold", refunded: "release", handed_over: "deduct" };

const SETTINGS = [
  { stock: 2, values: { onlyLeftBelow: 5 } },
  { location: "newark", values: { leadTimeDays: 10, notifyBelow: 5 } },
  { sku: "TEAPOT", location: "newark", values: { leadTimeDays: 14, reorderPoint: 4, reorderUpTo: 18, packSize: 6 } },
  { sku: ASSAM, location: "newark", values: { leadTimeDays: 21, reorderPoint: 150, reorderUpTo: 400, packSize: 24 } },
  { sku: EARL_GREY, location: "newark", values: { leadTimeDays: 21, packSize: 24 } },
];

async function network({ call }: DemoShop): Promise<void> {
  for (const [code, body] of Object.entries(LOCATIONS))
    await call("PUT", `/v1/locations/${code}`, { ...body, country: "US" });
  await call("PUT", "/v1/locations/brooklyn/pickup-point", { description: "At the counter, from 10 to 6" });
  await call("PUT", "/v1/stocks/2", { name: "Web shop", locations: ["newark", "reno", "brooklyn"] });
  await call("PUT", "/v1/stocks/3", { name: "Brooklyn counter", locations: ["brooklyn"] });
  await call("PUT", "/v1/stocks/4", { name: "Export", locations: ["reno"] });
  await call("PUT", "/v1/channels/web", { stock: 2, zones: [{ countries: ["CA", "MX"], stock: 4 }] });
  await call("PUT", "/v1/channels/marketplace", { stock: 2, strategy: "RESTRICT" });
  await call("PUT", "/v1/channels/counter", { stock: 3 });
  for (const location of ["newark", "reno"]) {
    for (const [code, name] of Object.entries(SHELVES))
      await call("PUT", `/v1/locations/${location}/storage-locations/${code}`, { name });
  }
  for (const [name, effect] of Object.entries(ORDER_STATES)) await call("PUT", `/v1/order-states/${name}`, { effect });
  for (const body of SETTINGS) await call("PATCH", "/v1/settings", body);
}

async function items({ call }: DemoShop): Promise<void> {
  const rows = [...ARTICLES, ...KITS].map(({ sku, name }, at) => `${sku},"${name}",${barcodeOf(at + 1)}`);
  await call("POST", "/v1/imports?wait=true&items=true&name=catalogue.csv", ["sku,name,ean", ...rows].join("\n"));
  for (const { sku, parts } of KITS) await call("PATCH", "/v1/items", { sku, components: linesOf(parts) });
}

/** It sells on the web from two warehouses and a store, and over that store's counter. */
export const setUp: Episode[] = [ago(29, network), ago(29, items)];
