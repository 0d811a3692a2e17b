import { anyOf, asCondition, conditionOf, countsAs, findIn } from "../conditions.ts";
import { outdateSheet, put, settleMissing, take } from "../goods.ts";
import { offTheShelf, PLAIN, unitsOf } from "../lots.ts";
import { withdrew } from "./movements.ts";

const SEEN = ["sellable", "inspection", "damaged"];

/** Some units of a level that are in one condition, and now and then more than there are. */
function someUnits(turn, conditions) {
  const { world, dice } = turn;
  const [sku, location] = [turn.sku(world.shelfSkus), turn.location()];
  const { units } = world.goods[sku].levels[location];
  const condition = dice.pick(units.map(conditionOf).filter((one) => conditions.includes(one))) ?? conditions[0];
  const quantity = dice.between(1, 3);
  const isOf = (unit) => conditionOf(unit) === condition;
  return {
    at: { sku, location, quantity },
    condition,
    rank: anyOf(isOf),
    isThere: units.filter(isOf).length >= quantity,
  };
}

export const CONDITIONS = {
  /** Whatever orders need, it is refused only if the units are not there. */
  changeCondition: {
    weight: 5,
    async act(turn) {
      const { at, condition: from, rank, isThere } = someUnits(turn, [...SEEN, "missing"]);
      const to = turn.dice.pick([...SEEN, "sellable", "missing"].filter((one) => one !== from));
      if (!turn.claim({ moves: [at.sku] })) return;
      const answer = await turn.command("changeCondition", "/v1/condition-changes", { ...at, from, to });
      turn.allow(answer, ...(isThere && turn.isAlone ? [] : [409]));
      turn.ifTaken(answer, [at.sku], (goods, story) =>
        put(goods, at.location, take(goods, at.location, at.quantity, story, rank).map(asCondition(to))),
      );
    },
  },
  scrap: {
    weight: 2,
    async act(turn) {
      const { at, condition, rank, isThere } = someUnits(turn, ["damaged", "inspection"]);
      if (!turn.claim({ moves: [at.sku] })) return;
      const answer = await turn.command("adjust", "/v1/adjustments", { ...at, type: "decrease", condition });
      turn.allow(answer, ...(isThere && turn.isAlone ? [] : [409]));
      turn.ifTaken(answer, [at.sku], (goods, story) => take(goods, at.location, at.quantity, story, rank));
    },
  },
  receiveForInspection: {
    weight: 1,
    async act(turn) {
      const { at } = someUnits(turn, SEEN);
      if (!turn.claim({ moves: [at.sku] })) return;
      turn.allow(await turn.command("adjust", "/v1/adjustments", { ...at, type: "new", condition: "inspection" }));
      turn.happened([at.sku], (goods, story) => {
        // They join a lot that is like them, wherever it lies.
        const isAlike = (unit) => unit.condition === "inspection" && !unit.batch;
        const kinds = [asCondition("inspection")(PLAIN), ...new Set(goods.levels[at.location].units.filter(isAlike))];
        put(goods, at.location, unitsOf(kinds[story.between(0, kinds.length - 1)], at.quantity));
      });
    },
  },
  moveByCondition: {
    weight: 2,
    async act(turn) {
      const { at, condition, rank } = someUnits(turn, ["damaged", "inspection"]);
      const to = turn.location(at.location);
      if (!turn.claim({ moves: [at.sku] })) return;
      const answer = await turn.command("adjust", "/v1/adjustments", { ...at, to, type: "move", condition });
      withdrew(turn, answer, [at.sku], (goods, story) => {
        const units = take(goods, at.location, at.quantity, story, rank);
        put(
          goods,
          to,
          units.map((unit) => offTheShelf(unit, at.location, story.scene)),
        );
      });
    },
  },
  countByCondition: {
    weight: 3,
    async act(turn) {
      const { world, dice } = turn;
      const [sku, location] = [turn.sku(world.shelfSkus), turn.location()];
      if (!turn.claim({ counts: [sku] })) return;
      const rows = dice.some(SEEN).map((condition) => {
        const known = world.goods[sku].levels[location].units.filter(countsAs(condition)).length;
        return { condition, known, difference: Math.max(-known, dice.pick([0, 0, 1, 3, -1, -2])) };
      });
      const counts = rows.map(({ condition, known, difference }) => ({
        sku,
        location,
        condition,
        quantity: known + difference,
      }));
      turn.allow(await turn.command("count", "/v1/counts", { counts }));
      turn.happened([sku], (goods, story) => {
        const level = goods.levels[location];
        for (const { condition, difference } of rows) {
          const isSellable = condition === "sellable";
          if (isSellable) outdateSheet(level, { surely: difference !== 0 });
          // A rise may be of units that a sheet for the whole level has found already.
          else if (difference > 0 && !level.sheet?.stocktakes) level.sheet = undefined;
          const rest = isSellable ? settleMissing(goods, location, difference, story) : difference;
          findIn(goods, location, { condition, difference: rest }, story);
        }
      });
    },
  },
};
