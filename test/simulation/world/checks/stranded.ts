import { insist } from "../failure.ts";
import { openLines } from "../goods.ts";
import { room, unserved } from "../matching.ts";
import { demandsOf, supplyOf } from "../truth.ts";

const isRuledOut = ({ pickupLocation }, { rejectedBy = [], awaitsDecision }, location): boolean =>
  awaitsDecision || rejectedBy.includes(location) || (pickupLocation ?? location) !== location;

/** Whether some of an order's units may not ship from every location. */
export const isRestricted = ({ pickupLocation, lines }): boolean =>
  Boolean(pickupLocation) || lines.some(({ rejectedBy }) => rejectedBy);

/** For a change in which no one named a location. */
export function checkWhereItWent(order, was, line): void {
  for (const [location, units] of Object.entries(line.routed)) {
    const isWrong = units > (was.routed[location] ?? 0) && isRuledOut(order, was, location);
    insist(!isWrong, "Units went where they must not", () => `${line.sku} of order ${line.id} went to ${location}`);
  }
}

/** Rejected units must not wait while a location that may ship them has goods that no one else needs. */
export function checkStranded(goods, orders, scene): void {
  if (goods.allocation) return;
  const supply = supplyOf(goods, scene, { sparingSafety: true });
  for (const line of openLines(goods).filter(({ rejected }) => rejected)) {
    const order = orders.get(line.id);
    if (order.ordered) continue;
    const lines = { ...goods.lines, [line.id]: { ...line, open: line.open - line.rejected } };
    const others = demandsOf({ ...goods, lines }, scene, { backorders: true });
    const sources = (scene.stocks[line.stock] ?? []).filter((location) => !isRuledOut(order, line, location));
    const free = room(supply, others, sources) - unserved(supply, others);
    insist(
      free <= 0,
      "Rejected units wait for goods that are there",
      () => `${line.id} could have ${free} of ${goods.sku}`,
    );
  }
}
