import { isTaken } from "../caller.ts";
import { sellerOfOrder } from "../checks/books.ts";
import { judgeShortLines } from "../checks/refusals.ts";
import { insist } from "../failure.ts";
import { total } from "../sums.ts";
import { salableRange } from "../truth.ts";
import {
  cancel,
  grewBy,
  involvesErp,
  isChangeable,
  isOpen,
  onOrder,
  quantityIn,
  skusOf,
  someUnits,
  unchanged,
} from "./order-commands.ts";

/** Mostly a few units, and sometimes all that is left, or one more. */
export function someQuantity({ dice, world }, sku, seller): number {
  const { most } = salableRange(world.goods[sku], seller, world.scene());
  return Math.max(1, dice.pick([1, 1, 1, 1, 2, 2, 3, most > 20 ? 4 : most, most + dice.below(2)]));
}

/** `fieldsOf(lines, stock)` gives the order's other fields. */
export async function place(
  turn,
  fieldsOf,
  { among = turn.world.shop.skus, seller = turn.dice.pick(turn.world.sellers) } = {},
) {
  if (!turn.claim({ uses: ["checkout"] })) return undefined;
  const lines = turn.skus(among).map((sku) => ({ sku, quantity: someQuantity(turn, sku, seller) }));
  const fields = fieldsOf(lines, seller.stock);
  const answer = await turn.command("placeOrder", "/v1/orders", { ...sellerOfOrder(seller), lines, ...fields });
  if (fields.reserve === false) turn.world.unreserved.add(turn.id);
  turn.allow(
    answer,
    ...(fields.reserve === false ? [] : ["insufficient_stock"]),
    ...(seller.stock === 4 ? [404, 422] : []),
    // The store may be disabled, or leave the stock, at the same moment.
    ...(fields.pickupLocation && !turn.isAlone ? [422] : []),
  );
  if (!fields.routing?.shipments && !fields.pickupLocation)
    judgeShortLines(turn, answer, seller, ({ sku }) => quantityIn(lines, sku));
  if (!isTaken(answer)) return undefined;
  insist(answer.body.stock === seller.stock, "An order was sold from the wrong stock", () => turn.id);
  const isAsOrdered = (is, sku) => is.open === quantityIn(lines, sku) && is.quantity === is.open;
  const leavesBackorders = (is) => total(is.waiting) <= is.open - is.onBackorder || fields.routing?.shipments;
  turn.saw(answer.body, {
    asked: (_, is, sku) => isAsOrdered(is, sku) && leavesBackorders(is),
    namesNoLocation: !fields.routing?.shipments,
  });
  return answer.body;
}

export async function awaitRouting(turn, order): Promise<void> {
  if (!order) return;
  await turn.caller.settleSoon();
  await turn.reread(order.id, { asked: (was) => was.quantity > 0, isInTurn: true });
}

export const placePlain = (turn, seller?) => place(turn, () => ({}), { seller });

export const someAlgorithm = ({ dice }) => dice.pick([undefined, "priority", "fewest_shipments"]);

export const enabledIn = ({ stocks, disabled }, stock) =>
  (stocks[stock] ?? []).filter((one) => !disabled.includes(one));

export function byHand({ dice, world }, lines, stock) {
  const location = dice.pick(enabledIn(world, stock));
  return location && [{ location, lines }];
}

/** The world takes a line to be managed or not as a whole, so only `MIXED_LINES` raises one whose setting has changed. */
export function keepsItsSetting({ goods, unreserved }, order, sku): boolean {
  if (unreserved.has(order.id)) return true;
  const line = order.lines.find((one) => one.sku === sku);
  return !line || Boolean(line.unmanaged) === goods[sku].unmanagedIn.includes(order.stock);
}

export const managing = (skus) => skus.map((sku) => `manageStock of ${sku}`);

export const ORDERS = {
  order: { weight: 10, always: true, act: (turn) => placePlain(turn) },
  orderRouted: { weight: 6, act: (turn) => place(turn, () => ({ routing: { algorithm: someAlgorithm(turn) } })) },
  orderRoutedByHand: {
    weight: 2,
    act: (turn) => place(turn, (lines, stock) => ({ routing: { shipments: byHand(turn, lines, stock) } })),
  },
  orderRoutedLater: {
    weight: 2,
    act: async (turn) => awaitRouting(turn, await place(turn, () => ({ routing: { later: true } }))),
  },
  orderWithoutReserving: {
    weight: 1,
    act: (turn) => place(turn, () => ({ reserve: false }), { among: turn.world.ownSkus }),
  },
  hold: {
    weight: 3,
    act: (turn) =>
      place(turn, () => ({ expiresInSeconds: turn.dice.pick([5, 60, 600, 1800]) }), { among: turn.world.ownSkus }),
  },
  confirm: {
    weight: 2,
    async act(turn) {
      const order = turn.order(({ status }) => status === "held");
      if (!order || !turn.claim({ uses: [order.id] })) return;
      const expiresAt = Date.parse(order.hold.expiresAt);
      const { sim } = turn.world;
      if (turn.dice.chance(0.4)) await sim.sleep(Math.max(0, expiresAt - sim.now() - turn.dice.below(100)));
      const sentAt = sim.now();
      const answer = await onOrder(turn, "confirmOrder", order, {}, { asked: unchanged });
      insist(!isTaken(answer) || sentAt < expiresAt || !turn.isAlone, "A lapsed hold was confirmed", () => order.id);
    },
  },
  amend: {
    weight: 4,
    async act(turn) {
      const { world, dice } = turn;
      const isDeducting = (order) => order.effect === "deduct" && !involvesErp(world, order);
      const order = turn.order(
        (one) => !world.orderNumbers.has(one.id) && !one.ordered && (isChangeable(world)(one) || isDeducting(one)),
      );
      if (!order) return;
      const among = [...new Set([...skusOf(order), ...world.ownSkus])].filter((sku) =>
        keepsItsSetting(world, order, sku),
      );
      const lines = turn.skus(among).map((sku) => ({ sku, quantity: dice.below(5) }));
      const skus = [...skusOf(order), ...skusOf({ lines })];
      if (lines.length === 0 || !turn.claim({ moves: skus, uses: [order.id, "checkout", ...managing(skus)] })) return;
      const kept = (line) => line.quantity - line.cancelled + (line.released ?? 0) - line.returned;
      const isNamed = (sku) => lines.some((line) => line.sku === sku);
      const asked = (was, is, sku) => (isNamed(sku) ? kept(is) === quantityIn(lines, sku) : kept(is) === kept(was));
      const answer = await onOrder(turn, "amendOrder", order, { lines }, { asked });
      const rise = (goods) => quantityIn(lines, goods.sku) - (goods.lines[order.id] ? kept(goods.lines[order.id]) : 0);
      if (turn.isAlone && order.effect !== "deduct")
        judgeShortLines(turn, answer, { ...order, by: order.shipBy && Date.parse(order.shipBy) }, rise);
    },
  },
  transition: {
    weight: 4,
    async act(turn) {
      const { world } = turn;
      const suits = (order) =>
        (isOpen(order) || order.effect === "release") &&
        !involvesErp(world, order) &&
        !world.orderNumbers.has(order.id) &&
        skusOf(order).every((sku) => keepsItsSetting(world, order, sku));
      const order = turn.order(suits);
      // An amendment at the same moment could add a SKU, whose units this would then move too.
      if (!order || !turn.claim({ moves: world.ownSkus, uses: [order.id, "checkout", ...managing(world.ownSkus)] }))
        return;
      const state = turn.dice.pick(["paid", "paid", "parked", "parked", "done"]);
      const asked = (was, is) => is.quantity === was.quantity && (state === "paid" || is.open === 0);
      await onOrder(turn, "transitionOrder", order, { state }, { asked });
    },
  },
  cancel: {
    weight: 5,
    always: true,
    async act(turn) {
      const { erp } = turn.world;
      const order = turn.order((one) => isOpen(one) && !(erp?.hasSpoiled && erp.booked.has(one.id)));
      if (!order || !turn.claim({ uses: [order.id] })) return;
      await cancel(turn, order, turn.dice.chance(0.4) ? { lines: someUnits(turn, order.lines) } : {});
    },
  },
  cancelAndDispose: {
    weight: 3,
    async act(turn) {
      const order = turn.order((one) => one.status === "open" && !involvesErp(turn.world, one));
      if (!order || !turn.claim({ moves: turn.world.ownSkus, uses: [order.id] })) return;
      const lines = turn.dice.chance(0.3) ? someUnits(turn, order.lines) : undefined;
      await cancel(turn, order, { lines, ...turn.dice.pick([{ restock: false }, { location: turn.location() }]) });
    },
  },
  takeBack: {
    weight: 4,
    async act(turn) {
      const { world, dice } = turn;
      const withBuyer = ({ shipped, returned }) => shipped - returned;
      const order = turn.order(({ lines }) => lines.some((line) => withBuyer(line) > 0));
      if (!order || !turn.claim({ moves: skusOf(order), uses: [order.id] })) return;
      const lines = someUnits(turn, order.lines, withBuyer);
      const isElsewhere = dice.chance(0.3) && !involvesErp(world, order);
      const condition = involvesErp(world, order)
        ? undefined
        : dice.pick([undefined, undefined, "inspection", "damaged"]);
      const returns = { restock: dice.chance(0.85), ...(isElsewhere && { location: turn.location() }) };
      const answer = await onOrder(
        turn,
        "returnGoods",
        order,
        { lines: lines.map((line) => ({ ...line, condition })), ...returns },
        { asked: grewBy("returned", lines), returns: { ...returns, condition } },
      );
      if (turn.isAlone) turn.allow(answer);
    },
  },
};
