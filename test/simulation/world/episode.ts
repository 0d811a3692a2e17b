import { USUAL_WEATHER } from "../machine/index.ts";
import { ACTIONS } from "./actions/index.ts";
import { diceOf } from "./dice.ts";

const STRATEGIES = ["REGULAR", "IRON_RESERVE", "RESTRICT"];
const ERP_STYLES = ["acknowledges", "settles", "infers", "hearsOfShipments"];
const url = "https://erp.example/pushes";

function planErp(dice, skus) {
  const style = dice.pick(ERP_STYLES);
  const isAlone = style === "infers" || dice.chance(0.4);
  const provider = dice.pick(providersFor(style));
  return {
    style,
    provider,
    isAlone,
    skus: dice.some(skus.slice(1)),
    hasSpoiled: style !== "infers" && dice.chance(0.3),
  };
}

function providersFor(style) {
  const external = (settings) => ({ id: "external", settings });
  if (style === "infers") return [{}, { url }].map(external);
  if (style === "hearsOfShipments") return [external({ url, pushOrders: false })];
  return [
    { id: "local" },
    ...[{ inferBookings: false }, { inferBookings: false, url }, { pushOrders: false }].map(external),
  ];
}

/** Stock 2 has every location and is Tiendanube's. Stock 3 shares some. Stock 4 has no channel, so it can go. */
function planShop(dice) {
  const skus = ["MUG", "POT", "TEA", "CUP"].slice(0, dice.between(2, 4));
  const locations = ["default", "y", "z"].slice(0, dice.between(2, 3));
  const erp = dice.chance(0.4) ? planErp(dice, skus) : undefined;
  const all = [...locations, ...(erp ? ["erp"] : [])];
  const zonesBeside = (stock) => [{ countries: ["CA"], stock: stock === 2 ? 3 : 2 }];
  const channel = (stock) => ({ stock, zones: zonesBeside(stock), strategy: dice.pick(STRATEGIES) });
  return {
    skus,
    locations,
    erp,
    stocks: { 2: dice.shuffled(all), 3: dice.some(all), ...(dice.chance(0.5) && { 4: dice.some(all) }) },
    channels: dice.chance(0.5) ? { app: channel(dice.pick([2, 3])) } : {},
    flashSale: dice.chance(0.25) ? skus[0] : undefined,
    hasLots: dice.chance(0.6),
    transactionLimit: dice.pick([100, 100, 6, 8, 12]),
    hasSuppliers: dice.chance(0.5),
  };
}

function planWeather(dice) {
  const some = Object.entries(USUAL_WEATHER).filter(() => dice.chance(0.5));
  return dice.pick([0, { conflicts: 1 }, 1, 1, Object.fromEntries(some.map(([fault, rate]) => [fault, 3 * rate]))]);
}

/**
 * A shop, its weather and its history, as plain data. An action picks its targets by its own seed from what exists
 * when its turn comes, so any of them can be dropped. Each episode leaves out many actions, which lets the rest meet
 * more often and reach further.
 */
export function planEpisode(seed: number) {
  const dice = diceOf(seed);
  const shop = planShop(dice);
  const share = dice.pick([0.25, 0.5, 0.9]);
  const chosen = Object.entries(ACTIONS).filter(
    ([, { needs, always }]) => (!needs || needs(shop)) && (always || dice.chance(share)),
  );
  const urn = chosen.flatMap(([action, { weight }]) => Array(weight).fill(action));
  const crowd = dice.pick([1, 2, 3, 4]);
  const move = (action) => ({ action, seed: dice.seed() });
  const round = () => {
    const actions = Array.from({ length: dice.between(1, crowd) }, () => dice.pick(urn));
    // Two of a kind are the likeliest to want the same units.
    if (actions.length > 1 && dice.chance(0.25)) actions[1] = actions[0];
    return { focus: dice.pick(shop.skus), moves: actions.map(move) };
  };
  const opening = shop.skus.map((focus) => ({ focus, moves: [move("stockUp")] }));
  const rounds = Array.from({ length: Math.ceil(dice.between(100, 500) / (1 + crowd)) * 2 }, round);
  return { seed, shop, weather: planWeather(dice), rounds: [...opening, ...rounds] };
}
