import { openLines } from "../goods.ts";
import { isOf, orderedThrough } from "../truth.ts";
import { allocateThroughFulfillmenttools, endThroughFulfillmenttools, setSafetyStocks } from "./fulfillmenttools.ts";

export async function configure(turn, scope, values): Promise<void> {
  await turn.stagger();
  await turn.caller.demand("PATCH", "/v1/settings", { ...scope, values });
}

const groupOf = (channel, sku) => `/v1/channels/${channel}/groups/${sku}`;

export const SETTINGS = {
  setBackorders: {
    weight: 2,
    async act(turn) {
      const sku = turn.sku(turn.world.ownSkus);
      if (!turn.claim({ owns: [`backorders of ${sku}`] })) return;
      const backorders = turn.dice.pick(["yes", "notify", "no"]);
      await configure(turn, { sku }, { backorders });
      turn.happened([sku], (goods) => {
        goods.takesBackorders = backorders !== "no";
      });
    },
  },
  setManageStock: {
    weight: 1,
    async act(turn) {
      const { world, dice } = turn;
      const sku = turn.sku(world.ownSkus);
      const stock = Number(dice.pick(Object.keys(world.stocks)));
      if (!turn.claim({ owns: [`manageStock of ${sku}`], uses: [`stock ${stock}`] })) return;
      const manageStock = world.goods[sku].unmanagedIn.includes(stock) || dice.chance(0.3);
      await configure(turn, { sku, stock }, { manageStock });
      turn.happened([sku], (goods) => {
        goods.unmanagedIn = [...goods.unmanagedIn.filter((other) => other !== stock), ...(manageStock ? [] : [stock])];
      });
    },
  },
  setSafetyStock: {
    weight: 2,
    async act(turn) {
      const { world, dice } = turn;
      const skus = turn.skus(world.ownSkus);
      const location = turn.location();
      if (!turn.claim({ owns: skus.map((sku) => `safety stock of ${sku}`) })) return;
      const safetyStock = dice.pick([0, 0, 1, 2]);
      if (skus.length === 1 && dice.chance(0.5)) await configure(turn, { sku: skus[0], location }, { safetyStock });
      else if (dice.chance(0.4)) await setSafetyStocks(turn, skus, location, safetyStock);
      else {
        const levels = skus.map((sku) => ({ sku, location, safetyStock }));
        turn.allow(await turn.command("setThresholds", "/v1/levels/thresholds", { levels }));
      }
      turn.happened(skus, (goods) => {
        goods.levels[location].safetyStock = safetyStock;
      });
    },
  },
  /** Starts or resizes a SKU's one allocation. */
  allocate: {
    weight: 3,
    always: true,
    needs: (shop) => shop.channels.app,
    async act(turn) {
      const { world, dice } = turn;
      const sku = turn.sku(world.ownSkus);
      const goods = world.goods[sku];
      const { channel, stock } = goods.allocation ?? dice.pick(world.sellers.filter((one) => one.channel));
      const seller = { channel, stock };
      const ownLocations = world.stocks[stock].filter((one) => world.shop.locations.includes(one));
      const location = goods.allocation?.location ?? dice.pick(ownLocations);
      // The world could not tell what older lines draw on a new allocation.
      const hasOlderLines = !goods.allocation && openLines(goods).some((line) => isOf(seller, line));
      if (!location || hasOlderLines || !turn.claim({ owns: ["checkout", `allocation of ${sku}`] })) return;
      const { orderedBefore = orderedThrough(goods, seller) } = goods.allocation ?? {};
      const quantity = orderedThrough(goods, seller) - orderedBefore + dice.between(1, 5);
      await turn.stagger();
      const putGroup = (allocations) =>
        turn.caller.demand("PUT", groupOf(channel, sku), { sku, stock, active: true, allocations });
      if (dice.chance(0.6)) {
        // Under another id it would be a new allocation, and one that fulfillmenttools' API made has an id of its own.
        const id = goods.allocation && (await turn.caller.read(groupOf(channel, sku))).allocations[0].id;
        await putGroup([{ id, location, quantity }]);
      } else {
        if (!goods.allocation) await putGroup([]);
        await allocateThroughFulfillmenttools(turn, sku, { channel, location, quantity });
      }
      turn.happened([sku], (after) => {
        after.allocation = { ...seller, location, quantity, orderedBefore };
      });
    },
  },
  endAllocation: {
    weight: 1,
    needs: (shop) => shop.channels.app,
    async act(turn) {
      const sku = turn.sku();
      const { allocation } = turn.world.goods[sku];
      if (!allocation || !turn.claim({ owns: [`allocation of ${sku}`] })) return;
      await turn.stagger();
      if (turn.dice.chance(0.4)) await endThroughFulfillmenttools(turn, sku, allocation);
      else turn.allow(await turn.caller.send("DELETE", groupOf(allocation.channel, sku)), 404);
      turn.happened([sku], (goods) => {
        goods.allocation = undefined;
      });
    },
  },
};
