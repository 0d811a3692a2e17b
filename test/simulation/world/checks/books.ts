import { dueDate, incomingAt } from "../deliveries.ts";
import { insist } from "../failure.ts";
import { canSell, describeUnits, iso, lotOf, unitsOf } from "../lots.ts";
import { salableRange } from "../truth.ts";

/** How a query names a seller, and how an order does. */
export const sellerIn = ({ stock, channel, country }) =>
  channel ? { channel, ...(country && { country }) } : { stock };
export const sellerOfOrder = (seller) =>
  seller.country ? { channel: seller.channel, destination: { country: seller.country } } : sellerIn(seller);

const questionOf = (seller) => ({ ...sellerIn(seller), ...(seller.by && { by: iso(seller.by) }) });

/** What the shop says of some SKUs, by SKU. Reads take most of a run's time, so it asks only the given sellers. */
export async function readBooks({ caller, shop, sim }, skus: string[], sellers) {
  const books = {};
  if (skus.length === 0) return books;
  for (const sku of skus) {
    const levels = await caller.list(`/v1/levels?sku=${sku}`);
    const lots = shop.hasLots ? await caller.list(`/v1/lots?sku=${sku}`) : undefined;
    books[sku] = { levels, lots, salable: [] };
  }
  // Dates take turns too: those of deliveries, and the moments just before them.
  const by = dueDate(sim.now(), sim.now() % 4) - Number(sim.now() % 5 === 0);
  for (const seller of [...sellers, ...(shop.hasSuppliers ? sellers.map((one) => ({ ...one, by })) : [])]) {
    const query = new URLSearchParams([...Object.entries(questionOf(seller)), ...skus.map((sku) => ["sku", sku])]);
    for (const { sku, quantity } of await caller.list(`/v1/salable?${query}`))
      books[sku].salable.push({ seller, quantity });
  }
  return books;
}

/** An ERP's level is left out: its figure lacks what is booked, and lags. */
const ownLevels = (goods, scene) =>
  Object.entries(goods.levels).filter(([location]) => location !== scene.erp?.location);

function checkOnHand(goods, { levels }, scene): void {
  for (const [location, { units }] of ownLevels(goods, scene)) {
    const { onHand = 0 } = levels.find((level) => level.location === location) ?? {};
    const detail = () => `${goods.sku} at ${location}: the books have ${onHand}, and the shelves ${units.length}`;
    insist(onHand === units.length, "Units appeared or disappeared", detail);
  }
}

function checkConditions(goods, { levels }, scene): void {
  for (const [location, { units }] of ownLevels(goods, scene)) {
    for (const condition of ["inspection", "damaged", "missing"]) {
      const booked = levels.find((level) => level.location === location)?.[condition] ?? 0;
      const there = units.filter((unit) => unit.condition === condition).length;
      const detail = () =>
        `${goods.sku} at ${location}: the books have ${booked} ${condition}, and the shelves ${there}`;
      insist(booked === there, "Units are in the wrong condition", detail);
    }
  }
}

function checkIncoming(goods, { levels }, scene): void {
  for (const [location] of ownLevels(goods, scene)) {
    const { incoming = 0 } = levels.find((level) => level.location === location) ?? {};
    const coming = incomingAt(goods, location);
    const detail = () => `${goods.sku} at ${location}: the books expect ${incoming}, and ${coming} are to come`;
    insist(incoming === coming, "Incoming is wrong", detail);
  }
}

function checkLots(goods, books, scene): void {
  if (!books.lots) return;
  for (const [location, { units }] of ownLevels(goods, scene)) {
    const lots = books.lots.filter((lot) => lot.location === location);
    const booked = describeUnits(lots.flatMap((lot) => unitsOf(lotOf(lot), Math.abs(lot.quantity))));
    const there = describeUnits(units);
    const at = `${goods.sku} at ${location}`;
    insist(booked === there, "Lots differ", () => `${at}: the books have ${booked}, and the shelves ${there}`);
    for (const lot of lots) {
      const detail = () => `${at}: ${lotOf(lot).label} has canSell ${lot.canSell}`;
      insist(lot.canSell === canSell(lotOf(lot), location, scene), "Lots differ", detail);
    }
  }
}

function checkFlags(goods, { levels }, scene): void {
  const stateOf = (listed, inStock) => (listed ? (inStock ? "in stock" : "out of stock") : "not listed");
  for (const [location, { listed, inStock }] of ownLevels(goods, scene)) {
    const level = levels.find((one) => one.location === location);
    const [booked, expected] = [stateOf(level, level?.inStock), stateOf(listed, inStock)];
    insist(
      booked === expected,
      "A level has the wrong status",
      () => `${goods.sku} at ${location} is ${booked}, not ${expected}`,
    );
  }
}

function checkSalable(goods, { salable }, scene): void {
  for (const { seller, quantity } of salable) {
    const { least, most } = salableRange(goods, seller, scene);
    const detail = () =>
      `${JSON.stringify(questionOf(seller))} sells ${quantity} of ${goods.sku}, and the truth is ${least === most ? most : `${least} to ${most}`}`;
    insist(quantity <= most, "Salable exceeds the truth", detail);
    if (scene.hasAllNews(goods.sku)) insist(Math.max(0, quantity) >= least, "Salable is below the truth", detail);
  }
}

/** The checks that a SKU's goods must pass at the end of a story, the plainest first. */
export const agreesWith = (books, scene) =>
  [checkOnHand, checkConditions, checkIncoming, checkLots, checkFlags, checkSalable].map(
    (check) => (goods) => check(goods, books, scene),
  );
