export type Location = "newark" | "reno" | "brooklyn";

export interface Article {
  sku: string;
  name: string;
  /** The same in both warehouses. The store has no storage locations. */
  shelf: string;
  /** What the past weeks' sales have left. */
  left: Partial<Record<Location, number>>;
  /** The most that one order took. */
  mostSold: number;
  /** Of the tea that the shop opened with. */
  batch?: { code: string; daysLeft: number };
}

export const ASSAM = "TEA/ASSAM 250G";
export const EARL_GREY = "TEA/EARL GREY 250G";
export const SENCHA = "TEA/SENCHA 100G";
export const OOLONG = "TEA/OOLONG 100G";
export const MATCHA = "TEA/MATCHA 30G";

export const SHELVES = {
  "A-01": "Black teas",
  "A-02": "Green teas",
  "B-01": "Mugs and bowls",
  "B-02": "Pots and kettles",
  "C-01": "Small goods",
  "D-01": "Overstock",
};

function article(
  sku: string,
  name: string,
  shelf: keyof typeof SHELVES,
  mostSold: number,
  left: Article["left"],
  batch?: Article["batch"],
): Article {
  return { sku, name, shelf, mostSold, left, batch };
}

// The README's first commands show these mugs, so no open order or later change may touch them.
export const ARTICLES: Article[] = [
  article("MUG", "Stoneware mug, 350 ml", "B-01", 6, { newark: 40, reno: 25, brooklyn: 6 }),
  article("TEAPOT", "Cast iron teapot", "B-02", 2, { newark: 3, brooklyn: 2 }),
  article("KETTLE", "Gooseneck kettle", "B-02", 2, { newark: 4, reno: 11 }),
  article(
    ASSAM,
    "Assam black tea, 250 g",
    "A-01",
    18,
    { newark: 120, reno: 80, brooklyn: 15 },
    { code: "AS-114", daysLeft: 150 },
  ),
  article("STRAINER", "Steel tea strainer", "C-01", 3, { newark: 0, brooklyn: 1 }),
  article(
    EARL_GREY,
    "Earl Grey, 250 g",
    "A-01",
    12,
    { newark: 34, reno: 40, brooklyn: 9 },
    { code: "EG-207", daysLeft: 240 },
  ),
  article(SENCHA, "Sencha green tea, 100 g", "A-02", 8, { newark: 66, brooklyn: 12 }, { code: "SE-031", daysLeft: 45 }),
  article(OOLONG, "Roasted oolong, 100 g", "A-02", 4, { newark: 0 }, { code: "OO-088", daysLeft: 300 }),
  article(MATCHA, "Matcha, 30 g tin", "A-02", 5, { newark: 28, reno: 14 }, { code: "MA-019", daysLeft: 90 }),
  article("WHISK", "Bamboo whisk", "C-01", 2, { newark: 9 }),
  article("BOWL", "Glazed matcha bowl", "B-01", 2, { newark: 16, brooklyn: 4 }),
  article("CADDY", "Tin tea caddy", "C-01", 4, { newark: 52, reno: 18 }),
  article("TIMER", "Sand timer, 3 minutes", "C-01", 2, { newark: 3 }),
];

export const KITS: { sku: string; name: string; parts: Record<string, number> }[] = [
  { sku: "MUG-4", name: "Stoneware mugs, pack of 4", parts: { MUG: 4 } },
  { sku: "GIFT", name: "Tea for two gift set", parts: { TEAPOT: 1, MUG: 2, [ASSAM]: 1 } },
  { sku: "MATCHA-SET", name: "Matcha starter set", parts: { [MATCHA]: 1, WHISK: 1, BOWL: 1 } },
  { sku: "CADDY-6", name: "Tea caddies, case of 6", parts: { CADDY: 6 } },
];

/** GS1 keeps numbers that start with 2 for use within a shop, so these are no one's products. */
export function barcodeOf(number: number): string {
  const digits = `2${String(number).padStart(11, "0")}`;
  const weighted = [...digits].reduce((sum, digit, at) => sum + Number(digit) * (at % 2 ? 3 : 1), 0);
  return `${digits}${(10 - (weighted % 10)) % 10}`;
}
