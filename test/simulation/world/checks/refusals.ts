import { isRefused } from "../caller.ts";
import { Failure, insist } from "../failure.ts";
import { explain } from "../story.ts";
import { hasLostGoods, isComfortable, salableRange } from "../truth.ts";
import { hasUnboxedKit } from "./kits.ts";
import { readUnfillable } from "./reports.ts";
import { isRestricted } from "./stranded.ts";

/** At some point of the story, each line that a refusal names must have been short. */
export function judgeShortLines(turn, answer, seller, wanted): void {
  // A pickup's goods must be at one store.
  if (answer.body?.code !== "insufficient_stock" || seller.pickupLocation) return;
  for (const { sku } of answer.body.errors) {
    turn.happened([sku], (goods, { scene }) => {
      if (!scene.isIsolated || !scene.hasAllNews(sku) || !scene.stocks[seller.stock]) return;
      const { least } = salableRange(goods, seller, scene);
      const isFillable = wanted(goods) <= least || goods.unmanagedIn.includes(seller.stock);
      insist(
        !isFillable,
        "An order that can be filled was refused",
        () => `${wanted(goods)} of ${sku}, with ${least} there`,
      );
    });
  }
}

/** The goods if every order wanted its units today. */
function withoutDates(goods) {
  const lines = Object.values(goods.lines).map((line) => [line.id, { ...line, shipBy: undefined }]);
  return { ...goods, lines: Object.fromEntries(lines) };
}

/** Firm units may be refused only after a loss, and then the report must warn of it. */
export async function judgeShipment(turn, answer, order): Promise<void> {
  const { world, caller } = turn;
  const scene = world.scene();
  const skus = order.lines.map(({ sku }) => sku);
  if (answer.body?.code !== "insufficient_stock" || !turn.isAlone || !skus.every(scene.hasAllNews)) return;
  // Units that are not managed were promised nothing, and cannot ship from a stock that has no enabled location.
  if (order.lines.some(({ onBackorder, unmanaged }) => onBackorder || unmanaged)) return;
  if (hasUnboxedKit(order, scene) || (isRestricted(order) && order.lines.some(({ unrouted }) => unrouted))) return;
  const detail = () => `${order.id}: ${answer.body.detail}`;
  if (order.lines.some(({ dated }) => dated)) {
    const isTight = (goods) => hasLostGoods(goods, scene) || !isComfortable(withoutDates(goods), scene);
    insist(
      skus.some((sku) => isTight(world.goods[sku])),
      "A dated order cannot ship from full shelves",
      detail,
    );
    return;
  }
  insist(
    skus.some((sku) => hasLostGoods(world.goods[sku], scene)),
    "A firm order cannot ship",
    detail,
  );

  await caller.settle();
  const reported = (await readUnfillable(world)).some(({ sku }) => skus.includes(sku));
  insist(reported || world.isHoldDue, "An order that lacks goods is not reported", detail);
}

/** A withdrawal must be taken if it would leave every order and allocation its goods, whichever units it took. */
export function judgeWithdrawal(turn, answer, skus: string[], withdraw): void {
  if (!isRefused(answer) || !turn.isAlone) return;
  const scene = turn.world.scene();
  const withdrawWholly = (goods, story) => withdraw(goods, story)?.andThen?.();
  const mayHurt = (sku) => {
    let isPossible = false;
    const hurts = (goods) => {
      isPossible = true;
      insist(!isComfortable(goods, scene), "", () => "");
    };
    try {
      return explain(turn.world.goods[sku], [withdrawWholly], scene, [hurts]);
    } catch (failure) {
      if (!(failure instanceof Failure)) throw failure;
      return !isPossible || !scene.hasAllNews(sku);
    }
  };
  insist(skus.some(mayHurt), "Free goods could not be taken", () => JSON.stringify(answer.body));
}
