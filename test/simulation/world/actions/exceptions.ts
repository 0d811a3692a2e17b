import { isTaken } from "../caller.ts";
import { judgeShortLines } from "../checks/refusals.ts";
import { goMissing } from "../conditions.ts";
import { insist } from "../failure.ts";
import { sellableAt, waitingAt } from "../goods.ts";
import { isRoutedByJob } from "../waiting.ts";
import { waitingIn } from "./fulfillment.ts";
import { involvesErp, onOrder, quantityIn, skusOf, someUnits, unchanged } from "./order-commands.ts";
import { awaitRouting, enabledIn, keepsItsSetting, managing, place } from "./orders.ts";

const withBuyer = ({ shipped, returned }) => shipped - returned;

/** What goes wrong with an order, and is put right on it. */
export const EXCEPTIONS = {
  /** Often in the hold's last moments, so that it meets the job that ends the hold. */
  extend: {
    weight: 2,
    async act(turn) {
      const { sim } = turn.world;
      const order = turn.order(({ status }) => status === "held");
      if (!order || !turn.claim({ uses: [order.id] })) return;
      const expiresAt = Date.parse(order.hold.expiresAt);
      if (turn.dice.chance(0.5)) await sim.sleep(Math.max(0, expiresAt - sim.now() - turn.dice.below(100)));
      const sentAt = sim.now();
      const body = { expiresInSeconds: turn.dice.pick([5, 60, 1800]) };
      const answer = await onOrder(turn, "extendHold", order, body, {
        asked: (was, is) => unchanged(was, is) && was.open === is.open,
      });
      if (!turn.isAlone) return;
      insist(!isTaken(answer) || sentAt < expiresAt, "A lapsed hold was extended", () => order.id);
      insist(isTaken(answer) || sim.now() >= expiresAt, "An active hold was not extended", () => order.id);
    },
  },
  reject: {
    weight: 4,
    async act(turn) {
      const { world, dice } = turn;
      const order = turn.order((one) => waitingIn(one).length > 0 && !involvesErp(world, one));
      // Without `lines`, only the order as it was says which units are meant.
      if (!order || !turn.claim({ moves: world.ownSkus, owns: [order.id] })) return;
      const { id: fulfillmentId, location, lines: all, shipping } = dice.pick(waitingIn(order));
      const isWhole = dice.chance(0.3) && !isRoutedByJob(order) && order.status !== "held";
      const missing = isWhole ? all : someUnits(turn, all, ({ quantity }) => quantity);
      const url = `/v1/orders/${order.id}/fulfillments/${fulfillmentId}/rejections`;
      const body = isWhole ? {} : { lines: missing };
      const answer = await turn.command("rejectFulfillment", url, body, { orderId: order.id, fulfillmentId });
      turn.allow(answer, ...(order.hold ? [404] : []));
      if (!isTaken(answer)) return;
      const first = (goods, story) => {
        const [line, quantity] = [goods.lines[order.id], quantityIn(missing, goods.sku)];
        if (quantity === 0) return;
        const less = (units) => ({ ...units, [location]: units[location] - quantity });
        goods.lines[order.id] = {
          ...line,
          waiting: less(line.waiting),
          routed: less(line.routed),
          rejectedBy: [...(line.rejectedBy ?? []), location],
        };
        // A loss that the books know of already is not marked again.
        const free = Math.max(0, sellableAt(goods, location, story.scene) - waitingAt(goods, location));
        if (!line.unmanaged) goMissing(goods, location, Math.min(quantity, free), story);
      };
      const isNotMoved = (is, sku) => shipping?.type !== "pickup" || (is.rejected ?? 0) >= quantityIn(missing, sku);
      const asked = (was, is, sku) => unchanged(was, is) && was.open === is.open && isNotMoved(is, sku);
      turn.saw(answer.body, { first, asked, namesNoLocation: true });
    },
  },
  orderForPickup: {
    weight: 2,
    async act(turn) {
      const { world, dice } = turn;
      const seller = dice.pick(world.sellers.filter(({ stock }) => stock !== 4));
      const pickupLocation = dice.pick(enabledIn(world, seller.stock).filter((one) => one !== world.erp?.location));
      if (!pickupLocation) return;
      const routing = dice.chance(0.3) ? { later: true } : undefined;
      const order = await place(turn, () => ({ pickupLocation, routing }), { seller, among: world.ownSkus });
      if (routing) await awaitRouting(turn, order);
    },
  },
  replace: {
    weight: 3,
    async act(turn) {
      const { world } = turn;
      const order = turn.order(
        (one) =>
          one.lines.some((line) => withBuyer(line) > 0) &&
          !involvesErp(world, one) &&
          skusOf(one).every((sku) => keepsItsSetting(world, one, sku)),
      );
      if (!order || !turn.claim({ moves: world.ownSkus, uses: [order.id, "checkout", ...managing(world.ownSkus)] }))
        return;
      // Of a kit that has partly come back, only the rest would be sent again.
      const isWhole = (line) => line.parts?.every((part) => withBuyer(part) === withBuyer(line) * part.perKit);
      const kit = turn.dice.chance(0.7) && order.ordered?.find((line) => withBuyer(line) > 0 && isWhole(line));
      const lost = kit
        ? kit.parts.map(({ sku, perKit }) => ({ sku, quantity: perKit }))
        : someUnits(turn, order.lines, withBuyer);
      const lines = kit ? [{ sku: kit.sku, quantity: 1 }] : lost;
      const asked = (was, is, sku) =>
        is.quantity === was.quantity && is.replaced - was.replaced === quantityIn(lost, sku);
      const answer = await onOrder(turn, "replaceGoods", order, { lines }, { asked });
      if (!turn.isAlone || order.effect === "deduct" || order.ordered) return;
      const seller = { ...order, by: order.shipBy && Date.parse(order.shipBy) };
      judgeShortLines(turn, answer, seller, ({ sku }) => quantityIn(lost, sku));
    },
  },
};
