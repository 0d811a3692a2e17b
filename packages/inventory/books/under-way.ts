import { finishOperation, unfinishedOperations } from "#commands";
import type { Shop } from "#shop";
import { Contention } from "#table";
import { fold } from "#values";
import type { Movement } from "../rules/movement.ts";
import { movementStepper } from "./journal.ts";

/** The ids of the unfinished large operations that move one of `skus`, in a way that `matters`. */
export async function operationsOn(
  shop: Shop,
  skus: readonly string[],
  matters: (movement: Movement) => boolean = () => true,
): Promise<string[]> {
  const wanted = new Set(skus.map(fold));
  const operations = await unfinishedOperations(shop, movementStepper);
  return operations
    .filter(({ steps }) => steps.some((step) => matters(step) && wanted.has(fold(step.sku))))
    .map(({ id }) => id);
}

function mustComeFirst({ kind }: Movement): boolean {
  return !["reserve", "unreserve", "release", "redraw", "bind", "unbind", "mergeLots"].includes(kind);
}

/**
 * The last steps of a large count, shipment or return cannot be refused. So that they do not land on top of a newer
 * figure, whoever sets or lowers on hand finishes them first. Call it after reading the books, inside a retry.
 */
export async function letEarlierWorkFinish(
  shop: Shop,
  skus: readonly string[],
  matters = mustComeFirst,
): Promise<void> {
  const earlier = await operationsOn(shop, skus, matters);
  for (const id of earlier) await finishOperation(shop, movementStepper, id);
  if (earlier.length > 0) throw new Contention("An earlier operation has changed the books");
}
