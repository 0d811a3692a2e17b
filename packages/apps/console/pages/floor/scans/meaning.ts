import type { Session } from "../../../api/session.ts";
import { findGoods, knownGoods, orNothing } from "./goods.ts";
import { loadTask } from "./opening.ts";
import { shelfOn } from "./shelf-label.ts";
import type { Meaning } from "./steps.ts";
import { bad, type Subject, sameName, type Task } from "./task.ts";

const SLIP = /^PS\d{22}$/i;
const LONGEST_CODE = 128;
const NO_SHELF_CODE = /[/\\?#%]|^\.{0,2}$/;

/** Where a scan was made. */
interface Scene extends Session {
  location: string;
  task?: Task;
}

type Reading = (code: string, scene: Scene) => Promise<Meaning | undefined>;

function refusal(title: string, detail?: string): Meaning {
  return { is: "nothing to do", verdict: bad(title, detail) };
}

function shelfAmong(shelves: readonly string[] | undefined, code: string): string | undefined {
  return shelves?.find((shelf) => sameName(shelf, code) || sameName(shelf, shelfOn(code)));
}

/** What the open task tells without the network. */
function withinTask(code: string, task: Task): Meaning | undefined {
  const goods = knownGoods(code, task);
  if (goods) return { is: "goods", goods };
  if (task.barcodes.some((own) => sameName(own, code))) return { is: "own paper" };
  const shelf = shelfAmong([...(task.shelves ?? []), ...(task.shelf ? [task.shelf] : [])], code);
  return shelf === undefined ? undefined : { is: "shelf", shelf };
}

const asSlip: Reading = async (code, { client, location }) => {
  if (!SLIP.test(code)) return undefined;
  const [slip] = (await client.listWaitingFulfillments(location, { barcode: [code] })).items;
  if (!slip)
    return refusal("This slip does not wait here", "Its goods have left, or were cancelled or routed elsewhere.");
  return loadTask(client, { kind: "pick", id: slip.orderId, fulfillmentId: slip.fulfillmentId }, location);
};

const asGoods: Reading = async (code, { client }) => {
  const goods = await findGoods(client, code);
  return goods && { is: "goods", goods };
};

async function findShelf(code: string, { client, can, location }: Scene): Promise<string | undefined> {
  if (!can("getStorageLocation")) return shelfOn(code);
  for (const name of [shelfOn(code), code]) {
    if (name === undefined || NO_SHELF_CODE.test(name)) continue;
    const shelf = await client.getStorageLocation(location, name).catch(orNothing);
    if (shelf) return shelf.code;
  }
  return undefined;
}

/** With nothing open, a shelf opens the stocktake that counts it. */
const asShelf: Reading = async (code, scene) => {
  const { client, can, location, task } = scene;
  const shelf = await findShelf(code, scene);
  if (task) return shelf === undefined ? undefined : { is: "shelf", shelf };
  const open = can("countStocktakeLines")
    ? await Array.fromAsync(client.listStocktakes({ location, status: "open" }))
    : [];
  const covering = (await Promise.all(open.map(({ id }) => client.getStocktake(id)))).flatMap(
    ({ id, storageLocations }) => {
      const own = storageLocations ? shelfAmong(storageLocations, code) : shelf;
      return own === undefined ? [] : { id, shelf: own };
    },
  );
  const [first, second] = covering;
  if (!first) return shelf === undefined ? undefined : refusal(`No stocktake counts shelf ${shelf}`);
  if (second) return refusal(`Several stocktakes count shelf ${first.shelf}`, "Choose one in the list.");
  const meaning = await loadTask(client, { kind: "count", id: first.id }, location);
  return meaning.is === "task" ? { is: "task", task: { ...meaning.task, shelf: first.shelf } } : meaning;
};

async function deliveriesNamed(code: string, { client, can, location }: Scene): Promise<Subject[]> {
  if (!can("receiveInbound")) return [];
  const inbound = await client.getInbound(code).catch(orNothing);
  if (inbound) return [{ kind: "receive", id: inbound.id }];
  const underWay = await Array.fromAsync(client.listInbounds({ to: location, status: "under_way", limit: 1000 }));
  return underWay
    .filter(({ id, reference }) => sameName(id, code) || sameName(reference, code))
    .map(({ id }) => ({ kind: "receive", id }));
}

async function fulfillmentsNamed(code: string, { client, can, location }: Scene): Promise<Subject[]> {
  const order = can("updateFulfillment") ? await client.getOrder(code).catch(orNothing) : undefined;
  const here = order?.fulfillments.filter((one) => sameName(one.location, location)) ?? [];
  const fulfillment = here.find(({ status }) => status === "unpacked") ?? here[0];
  return fulfillment ? [{ kind: "pick", id: code, fulfillmentId: fulfillment.id }] : [];
}

async function stocktakesNamed(code: string, { client, can }: Scene): Promise<Subject[]> {
  const stocktake = can("countStocktakeLines") ? await client.getStocktake(code).catch(orNothing) : undefined;
  return stocktake ? [{ kind: "count", id: stocktake.id }] : [];
}

/** Papers that someone else has printed, with an id or a supplier's reference as their barcode. */
const asPaper: Reading = async (code, scene) => {
  const named = await Promise.all(
    [deliveriesNamed, fulfillmentsNamed, stocktakesNamed].map((find) => find(code, scene)),
  );
  const [subject, other] = named.flat();
  if (other) return refusal(`Several papers have the number ${code}`, "Choose one in the list.");
  return subject && loadTask(scene.client, subject, scene.location);
};

/** An order's number may also be a SKU. Within a task it is taken for goods, and outside one for the paper. */
export async function meaningOf(code: string, scene: Scene): Promise<Meaning> {
  if (code.length > LONGEST_CODE) return refusal("Unknown barcode", "It is too long to be one of ours.");
  const known = scene.task && withinTask(code, scene.task);
  if (known) return known;
  for (const read of scene.task ? [asSlip, asGoods, asShelf, asPaper] : [asSlip, asPaper, asShelf, asGoods]) {
    const meaning = await read(code, scene);
    if (meaning) return meaning;
  }
  return refusal("Unknown barcode", `Nothing here has the code ${code}.`);
}
