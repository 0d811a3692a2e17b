import { insist } from "../failure.ts";
import { find, findExactly, openLines, sellableAt, settleMissing, waitingAt } from "../goods.ts";
import { TIENDANUBE, TIENDANUBE_STOCK } from "../opening.ts";
import { sum } from "../sums.ts";
import { isComfortable, unroutedOf, withdrawing } from "../truth.ts";

// A large order that later fails may hold about this many units while a figure is set.
const MOST_HELD_IN_PASSING = 100;

/** Staff see to it that `quantity` is left. How many of the orders without a location count against it is open. */
function setLeft(goods, { location, quantity }, story): void {
  const { scene } = story;
  const level = goods.levels[location];
  // It is a count, so each missing unit is written off or sells again.
  const missing = level.units.filter(({ condition }) => condition === "missing").length;
  settleMissing(goods, location, -story.between(0, missing), story);
  const free = sellableAt(goods, location, scene) - waitingAt(goods, location);
  const charged = story.between(0, scene.isIsolated ? sum(openLines(goods), unroutedOf) : MOST_HELD_IN_PASSING);
  const isAlreadySo = quantity === 0 && free < 0 && story.perhaps();
  findExactly(goods, location, level.units.length + (isAlreadySo ? 0 : quantity + charged - free), story);
  level.inStock = true;
}

function addLeft(goods, { location, quantity }, story): void {
  const { scene } = story;
  const level = goods.levels[location];
  if (quantity > 0) {
    if (level.units.length <= waitingAt(goods, location)) level.inStock = true;
    find(goods, location, quantity, story);
    return;
  }
  const taken = story.between(0, -quantity);
  withdrawing(goods, scene, () => find(goods, location, -taken, story), ["backorders"]);
  if (taken === -quantity || !scene.isIsolated || !level.inStock || sellableAt(goods, location, scene) === 0) return;
  if (openLines(goods).length > 0 || !scene.hasAllNews(goods.sku)) return;
  const probe = { ...goods, levels: { ...goods.levels, [location]: { ...level } } };
  find(probe, location, -1, story);
  insist(!isComfortable(probe, scene), "Free goods could not be taken", () => `${taken} of ${-quantity} ${goods.sku}`);
}

/** `send(changes)` gives them to the shop. */
async function changeLeft(turn, { stock, skus, action }, send): Promise<void> {
  const { world, dice } = turn;
  const isOpen = (location) => world.shop.locations.includes(location) && !world.disabled.includes(location);
  const location = dice.pick(world.stocks[stock].filter(isOpen));
  const quantities = action === "set" ? [0, 1, 3, 6] : [-5, -2, -1, 1, 3];
  const changes = skus.map((sku) => ({ sku, location, action, quantity: dice.pick(quantities) }));
  const uses = skus.map((sku) => `manageStock of ${sku}`);
  if (!location || skus.length === 0 || !turn.claim({ [action === "set" ? "counts" : "moves"]: skus, uses })) return;
  const answer = await send(changes);
  turn.allow(answer);
  for (const change of changes)
    turn.ifTaken(answer, [change.sku], (goods, story) => (action === "set" ? setLeft : addLeft)(goods, change, story));
}

function throughTiendanube(turn) {
  return ([{ sku, location: location_id, action, quantity }]) => {
    const { id, product_id } = turn.world.variants[sku];
    const variants = `${TIENDANUBE}/products/${product_id}/variants`;
    const change = { id, location_id, action: action === "set" ? "replace" : "variation", value: quantity };
    const inventory_levels = [{ location_id, stock: quantity }];
    const settings = [
      ["PUT", `${variants}/${id}`, { inventory_levels }],
      ["PATCH", `${TIENDANUBE}/products/stock-price`, [{ id: product_id, variants: [{ id, inventory_levels }] }]],
    ];
    return turn.sendOnce(
      ...turn.dice.pick([["POST", `${variants}/stock`, change], ...(action === "set" ? settings : [])]),
    );
  };
}

export const LEFT = {
  changeLeft: {
    weight: 3,
    act(turn) {
      const { world, dice } = turn;
      const stock = dice.pick([2, 3]);
      const wish = { stock, skus: turn.skus(world.ownSkus), action: dice.pick(["set", "add", "add"]) };
      return changeLeft(turn, wish, (changes) => turn.command("setLeft", "/v1/left", { stock, changes }));
    },
  },
  changeLeftThroughTiendanube: {
    weight: 3,
    act(turn) {
      const { world, dice } = turn;
      const managed = world.ownSkus.filter((sku) => !world.goods[sku].unmanagedIn.includes(TIENDANUBE_STOCK));
      const wish = { stock: TIENDANUBE_STOCK, skus: turn.skus(managed).slice(0, 1), action: dice.pick(["set", "add"]) };
      return changeLeft(turn, wish, throughTiendanube(turn));
    },
  },
};
