// The warehouse knows no kits. It follows an order's goods, so every other action on an order takes kits apart.
import { isDeepStrictEqual } from "node:util";
import { isTaken } from "../caller.ts";
import { sellerIn, sellerOfOrder } from "../checks/books.ts";
import { boxedOf, mostInOneBox, recipeIn, shipsTogether, unitsIn } from "../checks/kits.ts";
import { judgeShipment, judgeShortLines } from "../checks/refusals.ts";
import { insist } from "../failure.ts";
import { sum } from "../sums.ts";
import { involvesErp, isChangeable, onOrder, skusOf } from "./order-commands.ts";
import { keepsItsSetting, managing, someAlgorithm } from "./orders.ts";

const NAMES = ["SET", "BOX"];

const unitsFor = (kits, lines) => lines.reduce((units, line) => unitsIn(kits, line.sku, line.quantity, units), {});
const kitsOf = (order) => order.ordered?.filter(({ parts }) => parts) ?? [];
const lineFor = ({ lines }, sku) => lines.find((line) => line.sku === sku);

/** No part has gone on its own. */
const isIntact = (kit) =>
  kit.parts.every((part) =>
    ["shipped", "cancelled", "returned"].every((figure) => part[figure] === kit[figure] * part.perKit),
  );

async function defineKit(turn): Promise<void> {
  const { world, dice } = turn;
  if (!turn.claim({ owns: ["recipes"] })) return;
  const [sku, other] = dice.shuffled(NAMES);
  const skus = [...turn.skus(), ...(world.kits[other] && dice.chance(0.4) ? [other] : [])];
  const components = skus.map((one) => ({ sku: one, quantity: dice.pick([1, 1, 2]) }));
  const kit = { components, shipTogether: dice.chance(0.3) };
  const isCycle = skus.includes(other) && world.kits[other].components.some((part) => part.sku === sku);
  if (!isCycle) world.comingKits = { ...world.kits, [sku]: kit };
  await turn.stagger();
  const answer = await turn.caller.send("PATCH", "/v1/items", { sku, ...kit });
  insist(isCycle ? answer.status === 422 : isTaken(answer), "A recipe was judged wrongly", () =>
    JSON.stringify(answer.body),
  );
  turn.afterwards(() => {
    world.kits = world.comingKits;
  });
}

async function orderKits(turn): Promise<void> {
  const { world, dice } = turn;
  const names = Object.keys(world.kits);
  if (names.length === 0) return defineKit(turn);
  if (!turn.claim({ uses: ["checkout"] })) return;
  const seller = dice.pick(world.sellers);
  const skus = [...dice.some(names), ...(dice.chance(0.4) ? [turn.sku()] : [])];
  const lines = dice.shuffled(skus).map((sku) => ({ sku, quantity: dice.pick([1, 1, 1, 2, 3]) }));
  const [hold, routing] = [{ expiresInSeconds: 600 }, { routing: { algorithm: someAlgorithm(turn) } }];
  const fields = dice.pick([{}, {}, routing, world.erp ? {} : hold]);
  const answer = await turn.command("placeOrder", "/v1/orders", { ...sellerOfOrder(seller), lines, ...fields });
  turn.allow(answer, "insufficient_stock", ...(seller.stock === 4 ? [404, 422] : []));
  // A recipe may be changing, and then either will do.
  const versions = [world.kits, world.comingKits];
  const detail = () => JSON.stringify(answer.body);
  if (isTaken(answer)) {
    const sold = answer.body.lines.filter(({ parts }) => parts);
    const isOfOneVersion = (kit) => versions.some((kits) => isDeepStrictEqual(recipeIn(kit), unitsIn(kits, kit.sku)));
    const isAsked = answer.body.lines.every(({ sku, quantity }, at) => isDeepStrictEqual({ sku, quantity }, lines[at]));
    insist(
      isAsked && sold.length === skus.filter((sku) => world.kits[sku]).length && sold.every(isOfOneVersion),
      "A kit was sold with another recipe",
      detail,
    );
    const isManaged = ({ sku }) => !lineFor({ lines: answer.body.goods }, sku).unmanaged;
    const due = sold.filter(({ shipTogether, parts }) => shipTogether && parts.some(isManaged));
    insist(
      due.every((kit) => boxedOf(answer.body, kit) >= kit.quantity),
      "A kit that ships together was split",
      detail,
    );
    turn.saw(answer.body, { asked: (_, is) => is.open === is.quantity });
  } else if (answer.body.code === "insufficient_stock") {
    const errors = answer.body.errors.filter(({ sku }) => !world.kits[sku]);
    const wanted = ({ sku }) => Math.max(...versions.map((kits) => unitsFor(kits, lines)[sku] ?? 0));
    judgeShortLines(turn, { body: { ...answer.body, errors } }, seller, wanted);
    const [{ sku, quantity }] = lines;
    const isKnown = errors.length === 0 && lines.length === 1 && turn.isAlone && !seller.channel;
    const most = isKnown ? mostInOneBox(world, unitsIn(world.kits, sku), seller.stock) : undefined;
    insist(!(quantity <= most), "An order that can be filled was refused", detail);
  }
}

/** Ships, cancels or takes back some whole kits. */
async function moveKits(turn): Promise<void> {
  const { world, dice } = turn;
  const [command, figure] = dice.pick([
    ["shipOrder", "shipped"],
    ["cancelOrder", "cancelled"],
    ["returnGoods", "returned"],
  ]);
  const left = (kit) => (figure === "returned" ? kit.shipped - kit.returned : kit.open);
  const order = turn.order((one) => !involvesErp(world, one) && kitsOf(one).some((kit) => left(kit) > 0));
  if (!order || !turn.claim({ moves: skusOf(order), owns: [order.id] })) return;
  const kit = dice.pick(kitsOf(order).filter((one) => left(one) > 0));
  const quantity = dice.between(1, left(kit));
  const body = { lines: [{ sku: kit.sku, quantity }], ...(figure === "returned" && { restock: true }) };
  const recipe = recipeIn(kit);
  const asked = (was, is, sku) => !isIntact(kit) || is[figure] - was[figure] === quantity * (recipe[sku] ?? 0);
  const answer = await onOrder(turn, command, order, body, { asked });
  if (!order.hold)
    turn.allow(
      answer,
      ...(figure === "shipped" ? ["insufficient_stock"] : []),
      ...(order.stock === 4 ? [404, 422] : []),
    );
  if (figure === "shipped") await judgeShipment(turn, answer, order);
  if (!isTaken(answer)) return;
  const after = lineFor(answer.body, kit.sku);
  const moved = figure === "returned" ? after.returned - kit.returned : kit.open - after.open;
  insist(moved === quantity, "An order did not change as asked", () => JSON.stringify([kit, after]));
}

async function amendKit(turn): Promise<void> {
  const { world, dice } = turn;
  const suits = (one) =>
    kitsOf(one).length > 0 && isChangeable(world)(one) && skusOf(one).every((sku) => keepsItsSetting(world, one, sku));
  const order = turn.order(suits);
  if (!order) return;
  const skus = skusOf(order);
  if (!turn.claim({ moves: skus, owns: [order.id], uses: ["checkout", ...managing(skus)] })) return;
  const kits = dice.some(kitsOf(order)).map((kit) => ({ kit, to: dice.below(4) }));
  const rise = (sku) =>
    sum(kits, ({ kit, to }) => (to - kit.quantity + kit.cancelled + kit.returned) * (recipeIn(kit)[sku] ?? 0));
  const lines = kits.map(({ kit, to }) => ({ sku: kit.sku, quantity: to }));
  await onOrder(
    turn,
    "amendOrder",
    order,
    { lines },
    { asked: (was, is, sku) => is.quantity - was.quantity === rise(sku) },
  );
}

/** The round holds the parts' figures against the shelves. This holds the kits' against the parts'. */
async function reviewKits(turn): Promise<void> {
  const { world, caller } = turn;
  const names = Object.keys(world.kits);
  if (names.length === 0 || world.isHoldDue || !turn.claim({ alone: true })) return;
  await caller.settleSoon();
  turn.happened(world.shop.skus);
  for (const seller of world.sellers) {
    const query = new URLSearchParams([
      ...Object.entries(sellerIn(seller)),
      ...[...names, ...world.shop.skus].map((sku) => ["sku", sku]),
    ]);
    const answers = { lines: await caller.list(`/v1/salable?${query}`) };
    const listed = { lines: seller.channel ? [] : await caller.list(`/v1/stocks/${seller.stock}/salable?limit=100`) };
    if (world.isHoldDue) return;
    for (const name of names) {
      const recipe = unitsIn(world.kits, name);
      const managed = Object.keys(recipe).filter((sku) => !world.goods[sku].unmanagedIn.includes(seller.stock));
      if (managed.length === 0) continue;
      const apart = Math.min(...managed.map((sku) => Math.floor(lineFor(answers, sku).quantity / recipe[sku])));
      const { quantity, salable } = lineFor(answers, name);
      const isBoxed = shipsTogether(world.kits, name);
      const truth = isBoxed ? !seller.channel && mostInOneBox(world, recipe, seller.stock) : apart;
      const detail = () =>
        `${JSON.stringify(seller)} sells ${quantity} of ${name}, and its parts make ${truth} of ${apart}`;
      insist(
        quantity <= apart && (typeof truth !== "number" || quantity === truth),
        "A kit's salable quantity is wrong",
        detail,
      );
      const listing = lineFor(listed, name);
      const isRight = listing
        ? listing.quantity === quantity && listing.salable === salable
        : !managed.every((sku) => lineFor(listed, sku));
      insist(isRight, "A kit's listing is wrong", () => `${detail()}. Listed: ${JSON.stringify(listed.lines)}`);
    }
  }
}

export const KITS = {
  defineKit: { weight: 2, act: defineKit },
  orderKits: { weight: 7, act: orderKits },
  moveKits: { weight: 5, act: moveKits },
  amendKit: { weight: 2, act: amendKit },
  reviewKits: { weight: 2, act: reviewKits },
};
