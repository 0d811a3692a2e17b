import { isTaken } from "../caller.ts";
import { judgeShipment } from "../checks/refusals.ts";
import { insist } from "../failure.ts";
import { hasLostGoods } from "../truth.ts";
import { asksToBeRouted, isWaiting } from "../waiting.ts";

const ROUTES = {
  confirmOrder: "confirmations",
  extendHold: "extensions",
  replaceGoods: "replacements",
  routeOrder: "routings",
  shipOrder: "shipments",
  cancelOrder: "cancellations",
  returnGoods: "returns",
  amendOrder: "amendments",
  transitionOrder: "transitions",
  acknowledgeOrder: "acknowledgements",
};

export const isOpen = ({ status }) => status === "open" || status === "held";

export const skusOf = ({ lines }) => lines.map(({ sku }) => sku);

export const quantityIn = (lines, sku): number => lines.find((line) => line.sku === sku)?.quantity ?? 0;

export const involvesErp = ({ erp }, order): boolean => skusOf(order).some((sku) => erp?.skus.includes(sku));

/** Something happens that only a count can tell the shop. One that is taken in the same round is too early for it. */
export function noteErpNews(turn, skus: string[]): void {
  const note = () => {
    for (const sku of skus) turn.world.erp.noteNews(sku);
  };
  note();
  turn.afterwards(note);
}

/** An order that the ERP has booked stays as it is until it is shipped or cancelled. */
export const isChangeable = (world) => (order) => isOpen(order) && !world.erp?.booked.has(order.id);

/** Some of the units that `figure` counts in an order's lines. */
export function someUnits({ dice }, lines, figure = (line) => line.open) {
  const chosen = dice.some(lines.filter((line) => figure(line) > 0));
  return chosen.map((line) => ({ sku: line.sku, quantity: dice.between(1, figure(line)) }));
}

export const unchanged = (was, is) => ["quantity", "shipped", "returned"].every((figure) => was[figure] === is[figure]);

/** Whether a figure of the line grew by what `lines` ask, or without them by all that was open. */
export const grewBy = (figure, lines?) => (was, is, sku) =>
  is.quantity === was.quantity && is[figure] - was[figure] === (lines ? quantityIn(lines, sku) : was.open);

/** Sends a command for an order, and has the warehouse follow the answer as `request` says. See `followOrder`. */
export async function onOrder(turn, command: string, order, body, request) {
  const answer = await turn.command(command, `/v1/orders/${order.id}/${ROUTES[command]}`, body, { orderId: order.id });
  // A stock that has been deleted makes its old orders invalid to reopen.
  turn.allow(answer, 409, ...(order.stock === 4 ? [404, 422] : []));
  if (!isTaken(answer)) return answer;
  const hasAsked = asksToBeRouted(order) || command === "routeOrder" || !turn.isAlone;
  insist(
    hasAsked || !asksToBeRouted(answer.body) || !isWaiting(answer.body),
    "An order will be routed unasked",
    () => order.id,
  );
  turn.saw(answer.body, request);
  return answer;
}

/**
 * The shop takes a shipment's word that an `external` location had whatever the others lack. So staff do not ask for
 * one while such goods are lost, or are being lost.
 */
export function claimShipment(turn, order, { alone = false } = {}): boolean {
  const { erp, shop, goods } = turn.world;
  const isTrusted = (sku) => shop.erp?.provider.id === "external" && !erp.isAlone && erp.skus.includes(sku);
  const trusted = skusOf(order).filter(isTrusted);
  if (trusted.some((sku) => hasLostGoods(goods[sku], turn.world.scene()))) return false;
  return turn.claim({ moves: skusOf(order), counts: trusted, uses: [order.id], alone });
}

export async function shipAll(turn, order): Promise<void> {
  if (!claimShipment(turn, order)) return;
  await judgeShipment(
    turn,
    await onOrder(turn, "shipOrder", order, {}, { asked: grewBy("shipped"), namesNoLocation: true }),
    order,
  );
}

export async function cancel(turn, order, body): Promise<void> {
  const { erp } = turn.world;
  // The ERP puts the units back at once, and the shop learns of that from its next count.
  if (erp?.booked.has(order.id)) noteErpNews(turn, skusOf(order));
  const answer = await onOrder(turn, "cancelOrder", order, body, {
    asked: grewBy("cancelled", body.lines),
    freed: body,
  });
  turn.allow(answer, ...(body.lines ? ["exceeds_order"] : []));
}

export async function cancelAll(turn, order): Promise<void> {
  if (turn.claim({ uses: [order.id] })) await cancel(turn, order, {});
}
