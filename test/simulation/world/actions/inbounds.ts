import { isTaken } from "../caller.ts";
import { judgeWithdrawal } from "../checks/refusals.ts";
import { dueDate, underWay } from "../deliveries.ts";
import { insist } from "../failure.ts";
import { arrive, close, dispatch, followInbound, sendBack } from "../freight.ts";
import { iso, nextLotDeadline, SHELF_LIFE_STEP } from "../lots.ts";
import { withdrew } from "./movements.ts";
import { quantityIn, skusOf, someUnits } from "./order-commands.ts";

// The world's work doubles with each delivery.
const MOST_UNDER_WAY = 4;

const ROUTES = {
  amendInbound: "amendments",
  dispatchInbound: "dispatches",
  receiveInbound: "receipts",
  sendRejectsBack: "returns",
  closeInbound: "closings",
};

const needs = (shop) => shop.hasSuppliers;
export const isUnderWay = ({ status }) => status === "open" || status === "in_transit";
const isSetAside = ({ from, status }) => from && status === "open";

const someDate = ({ dice, world }) => iso(dueDate(world.sim.now(), dice.pick([-1, 0, 0, 0, 1, 1, 2, 3])));

function someLines(turn, quantities: number[]) {
  const { world, dice } = turn;
  const skus = turn.skus(world.shelfSkus.filter((sku) => underWay(world.goods[sku]).length < MOST_UNDER_WAY));
  return skus.map((sku) => ({ sku, quantity: dice.pick(quantities) }));
}

/** One of the inbounds that `suits`, mostly with the SKU that the round is about. */
function claimInbound(turn, suits) {
  const { world, dice } = turn;
  const sku = turn.sku();
  const all = [...world.inbounds.values()].filter(suits);
  const near = all.filter((inbound) => skusOf(inbound).includes(sku));
  const inbound = dice.favourite(near.length > 0 ? near : all, ({ id }) => id);
  // An amendment at the same moment could add any SKU.
  return inbound && turn.claim({ moves: world.shelfSkus }) ? inbound : undefined;
}

function note(turn, answer) {
  const { inbounds } = turn.world;
  const { id, revision } = answer.body;
  if (isTaken(answer)) turn.afterwards(() => inbounds.get(id)?.revision > revision || inbounds.set(id, answer.body));
  return answer;
}

const send = async (turn, command: string, { id }, body) =>
  note(turn, await turn.command(command, `/v1/inbounds/${id}/${ROUTES[command]}`, body, { inboundId: id }));

/** Only another action on the same inbound can have made the command one that does not apply. */
const isOvertaken = (turn, { body }) => !turn.isAlone && ["wrong_state", "invalid"].includes(body.code);

/** For a command that records a fact, and so is taken whatever orders need. `change` is as for `followInbound`. */
async function record(turn, command: string, inbound, body, change): Promise<void> {
  const answer = await send(turn, command, inbound, body);
  if (isOvertaken(turn, answer)) return;
  turn.allow(answer);
  turn.happened(skusOf(body.lines ? body : answer.body), followInbound(answer, change));
}

async function create(turn, { from, quantities }): Promise<void> {
  const lines = someLines(turn, quantities);
  if (lines.length === 0 || !turn.claim({ moves: skusOf({ lines }) })) return;
  const fields = { to: turn.location(from), from, expectedAt: someDate(turn), lines };
  const answer = note(turn, await turn.command("createInbound", "/v1/inbounds", fields));
  const setQuantity = (line, { sku }) => Object.assign(line, { quantity: quantityIn(lines, sku) });
  const event = followInbound(answer, setQuantity, { id: turn.id, ...fields });
  if (from) return withdrew(turn, answer, skusOf(fields), event);
  turn.allow(answer);
  turn.happened(skusOf(fields), event);
}

/** What a lorry brings of a line: all that is open, or less, or more, and sometimes damaged or in two batches. */
function someArrivals({ dice, world }, { sku, open }, isPurchase: boolean) {
  const quantity = Math.max(1, open + dice.pick([0, 0, 0, -1, -2, -open, 1, 2]));
  if (!world.shop.hasLots) return [{ sku, accepted: quantity }];
  const rejected = dice.chance(0.3) ? dice.between(1, quantity) : 0;
  const accepted = quantity - rejected;
  if (!isPurchase || dice.chance(0.4)) return [{ sku, accepted, rejected }];
  const expiry = () => iso(nextLotDeadline(world.sim.now()) + dice.pick([-1, 0, 1, 40, 40]) * SHELF_LIFE_STEP);
  const second = dice.chance(0.3) ? dice.below(accepted + 1) : 0;
  return [
    { sku, accepted: accepted - second, rejected, batch: "B1", expiresAt: expiry() },
    ...(second > 0 ? [{ sku, accepted: second, batch: "B2", expiresAt: expiry() }] : []),
  ];
}

export async function closeInbound(turn, inbound, rest?): Promise<void> {
  await record(turn, "closeInbound", inbound, { rest }, close(rest));
}

export const INBOUNDS = {
  purchase: { weight: 5, needs, always: true, act: (turn) => create(turn, { quantities: [1, 2, 3, 5, 8] }) },
  startTransfer: { weight: 5, needs, act: (turn) => create(turn, { from: turn.location(), quantities: [1, 2, 4] }) },
  /** The supplier is late, or for once early. */
  redateInbound: {
    weight: 4,
    needs,
    async act(turn) {
      const inbound = claimInbound(turn, isUnderWay);
      if (!inbound) return;
      const expectedAt = someDate(turn);
      const redate = (line) => Object.assign(line, { at: Date.parse(expectedAt) });
      await record(turn, "amendInbound", inbound, { expectedAt }, redate);
    },
  },
  resizeInbound: {
    weight: 3,
    needs,
    async act(turn) {
      const lines = someLines(turn, [0, 1, 2, 3, 6]);
      const keepsALine = (inbound) =>
        lines.some(({ quantity }) => quantity > 0) || skusOf(inbound).some((sku) => !skusOf({ lines }).includes(sku));
      const suits = (one) => one.status !== "closed" && !one.dispatchedAt && keepsALine(one);
      const inbound = lines.length > 0 && claimInbound(turn, suits);
      if (!inbound) return;
      const resize = (line, { sku }) => {
        const quantity = quantityIn(lines, sku);
        const isFixed = line.isClosed || (line.isDispatched && quantity !== line.quantity);
        insist(!isFixed, "An inbound was changed too late", () => line.id);
        line.quantity = quantity;
      };
      if (!inbound.from) return record(turn, "amendInbound", inbound, { lines }, resize);
      const answer = await send(turn, "amendInbound", inbound, { lines });
      if (isOvertaken(turn, answer)) return;
      const event = followInbound(answer, resize, inbound);
      const isRaised = ({ sku, quantity }) => !turn.isAlone || quantity > quantityIn(inbound.lines, sku);
      // Lowering a transfer is a loss to the orders that counted on it, which staff may decide.
      const { true: raised = [], false: lowered = [] } = Object.groupBy(lines, isRaised);
      turn.ifTaken(answer, skusOf({ lines: lowered }), event);
      withdrew(turn, answer, skusOf({ lines: raised }), (goods, story) => {
        const isLowered = quantityIn(lines, goods.sku) <= goods.inbounds[inbound.id]?.quantity;
        return isLowered ? { andThen: () => event(goods, story) } : event(goods, story);
      });
    },
  },
  dispatchTransfer: {
    weight: 4,
    needs,
    always: true,
    async act(turn) {
      const inbound = claimInbound(turn, isSetAside);
      if (!inbound) return;
      const answer = await send(turn, "dispatchInbound", inbound, {});
      if (isOvertaken(turn, answer)) return;
      const [skus, event] = [skusOf(isTaken(answer) ? answer.body : inbound), followInbound(answer, dispatch, inbound)];
      turn.allow(answer, "insufficient_stock");
      turn.ifTaken(answer, skus, event);
      judgeWithdrawal(turn, answer, skus, event);
    },
  },
  receiveInbound: {
    weight: 6,
    needs,
    always: true,
    async act(turn) {
      const { dice } = turn;
      const takesMore = dice.chance(0.1);
      const suits = (one) => (isUnderWay(one) || (takesMore && one.status === "received")) && !isSetAside(one);
      const inbound = claimInbound(turn, suits);
      if (!inbound) return;
      const lines = dice.some(inbound.lines).flatMap((line) => someArrivals(turn, line, !inbound.from));
      await record(turn, "receiveInbound", inbound, { lines }, arrive(lines));
    },
  },
  sendRejectsBack: {
    weight: 3,
    needs: (shop) => shop.hasSuppliers && shop.hasLots,
    async act(turn) {
      const stillHere = ({ rejected, sentBack = 0 }) => rejected - sentBack;
      const inbound = claimInbound(turn, ({ from, lines }) => !from && lines.some(stillHere));
      if (!inbound) return;
      const lines = someUnits(turn, inbound.lines, stillHere);
      const replace = inbound.status !== "closed" && turn.dice.chance(0.5);
      const answer = await send(turn, "sendRejectsBack", inbound, { lines, replace });
      const isGone = ({ sku, quantity }) =>
        turn.world.goods[sku].levels[inbound.to].units.filter(({ condition }) => condition === "damaged").length <
        quantity;
      if (isOvertaken(turn, answer)) return;
      turn.allow(answer, ...(!turn.isAlone || lines.some(isGone) ? ["insufficient_stock"] : []));
      turn.ifTaken(answer, skusOf({ lines }), followInbound(answer, sendBack(lines, replace)));
    },
  },
  closeInbound: {
    weight: 2,
    needs,
    async act(turn) {
      const inbound = claimInbound(turn, isUnderWay);
      if (inbound) await closeInbound(turn, inbound, inbound.dispatchedAt && turn.dice.pick(["lost", "returned"]));
    },
  },
};
