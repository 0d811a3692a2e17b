import { isTaken } from "../caller.ts";
import { insist } from "../failure.ts";
import { ADDRESS } from "../opening.ts";
import { isOpen } from "./order-commands.ts";
import { placePlain } from "./orders.ts";

const POP_UP = 4;

async function putStock({ world, caller }, stock, locations): Promise<void> {
  await caller.demand("PUT", `/v1/stocks/${stock}`, { name: `Stock ${stock}`, locations });
  world.stocks[stock] = locations;
}

/** Whether it is gone. A repeat of a deletion that got no answer finds nothing to delete. */
async function remove(turn, url): Promise<boolean> {
  await turn.stagger();
  const answer = await turn.caller.send("DELETE", url);
  turn.allow(answer, 404, "in_use");
  return answer.status !== 409;
}

export const NETWORK = {
  switchLocation: {
    weight: 2,
    async act(turn) {
      const { world, dice } = turn;
      if (!turn.claim({ alone: true })) return;
      const location = world.disabled[0] ?? turn.location();
      const enabled = world.disabled.includes(location) || dice.chance(0.2);
      await turn.caller.demand("PUT", `/v1/locations/${location}`, { name: location, enabled, ...ADDRESS });
      world.disabled = enabled ? [] : [location];
      turn.happened(world.shop.skus);
    },
  },
  relinkStock: {
    weight: 1,
    async act(turn) {
      const { world, dice } = turn;
      const stock = dice.pick(Object.keys(world.stocks).filter((id) => id !== "2"));
      if (!turn.claim({ alone: true })) return;
      // The ERP and allocations stay linked, since the world does not know what they come to otherwise.
      const allotted = Object.values(world.goods).map(({ allocation }) => allocation?.location);
      const kept = world.stocks[stock].filter(
        (location) => location === world.erp?.location || allotted.includes(location),
      );
      await putStock(turn, stock, dice.shuffled([...new Set([...kept, ...dice.some(world.shop.locations)])]));
      turn.happened(world.shop.skus);
    },
  },
  /** Deletes the stock that has no channel, often just as a buyer orders from it, or else opens it again. */
  closeOrOpenStock: {
    weight: 3,
    async act(turn) {
      const { world, dice } = turn;
      if (!world.stocks[POP_UP]) {
        if (!turn.claim({ alone: true })) return;
        await putStock(turn, POP_UP, dice.some(world.shop.locations));
        turn.happened(world.shop.skus);
        return;
      }
      if (!turn.claim({ owns: [`stock ${POP_UP}`] })) return;
      const isInUse = [...world.orders.values()].some((order) => order.stock === POP_UP && isOpen(order));
      const buyer = !isInUse && dice.chance(0.6) && placePlain(turn, { stock: POP_UP });
      const [isGone] = await Promise.all([remove(turn, `/v1/stocks/${POP_UP}`), buyer]);
      if (!isGone) return;
      world.deletedStocks.push(POP_UP);
      turn.afterwards(() => {
        delete world.stocks[POP_UP];
        world.deletedStocks.length = 0;
        for (const goods of Object.values(world.goods))
          goods.unmanagedIn = goods.unmanagedIn.filter((id) => id !== POP_UP);
      });
    },
  },
  /** A new location is deleted just as its first count arrives. Its SKU is no part of the rest of the world. */
  deleteLocation: {
    weight: 1,
    async act(turn) {
      if (!turn.claim({ owns: ["tent"] })) return;
      const location = `tent-${turn.id}`;
      await turn.caller.demand("PUT", `/v1/locations/${location}`, { name: location });
      const counts = ["PEG", "POLE", "ROPE"].slice(turn.dice.below(3)).map((sku) => ({ sku, location, quantity: 1 }));
      const [isGone, answer] = await Promise.all([
        remove(turn, `/v1/locations/${location}`),
        turn.command("count", "/v1/counts", { counts }),
      ]);
      turn.allow(answer, 422, 404, 409);
      insist(!isGone || !isTaken(answer), "A deleted location holds goods", () => location);
    },
  },
};
