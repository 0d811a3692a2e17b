// Counts and settings by way of Magento's stock item, its products and its queue.
import { SECOND } from "#platform/values";
import { insist } from "../failure.ts";
import { asSourceItems, feed, someRows, withStatus } from "./counts.ts";

const [COMPLETE, OPEN] = [1, 4];

/** Waits until every operation has run. None may fail. */
async function queued(turn, method, path, body) {
  const answer = await turn.magento(path, body, method);
  turn.allow(answer);
  for (let waits = 1; ; waits++) {
    const { operations_list: list } = await turn.caller.read(`/rest/V1/bulk/${answer.body.bulk_uuid}/status`);
    if (list.every(({ status }) => status === COMPLETE)) return answer;
    const isUnderWay = list.every(({ status }) => [COMPLETE, OPEN].includes(status));
    insist(waits < 30 && isUnderWay, "A bulk does not finish", () => JSON.stringify(list));
    await turn.world.sim.sleep(waits * SECOND);
    await turn.caller.settle();
  }
}

function saveStockItem(turn, sku, stock_item) {
  const product = { sku, extension_attributes: { stock_item } };
  const asProduct = async () => {
    await turn.stagger();
    return turn.caller.send("PUT", `/rest/V1/products/${sku}`, { product }, { "idempotency-key": turn.id });
  };
  return turn.dice.pick([
    asProduct,
    () => turn.magento(`/rest/V1/products/${sku}/stockItems/1`, { stock_item }, "PUT"),
    () => queued(turn, "PUT", `/rest/async/V1/products/${sku}/stockItems/1`, { stock_item }),
    () => queued(turn, "POST", "/rest/async/bulk/V1/products", [{ product }]),
  ])();
}

export const MAGENTO = {
  countThroughStockItem: {
    weight: 2,
    act(turn) {
      const rows = someRows(turn).filter(({ location }) => location === "default");
      return feed(turn, rows.slice(0, 1), ([{ sku, quantity, inStock }]) =>
        saveStockItem(turn, sku, { qty: quantity, is_in_stock: inStock }),
      );
    },
  },
  countThroughBulk: {
    weight: 1,
    act(turn) {
      // Each operation is a command of its own, so one SKU's rows stay together.
      const bodiesOf = (rows) => [...Map.groupBy(rows, ({ sku }) => sku).values()].map(asSourceItems);
      return feed(turn, withStatus(someRows(turn)), (rows) =>
        queued(turn, "POST", "/rest/async/bulk/V1/inventory/source-items", bodiesOf(rows)),
      );
    },
  },
  setInStockThroughStockItem: {
    weight: 1,
    async act(turn) {
      const sku = turn.sku(turn.world.shelfSkus);
      if (!sku || !turn.claim({ counts: [sku] })) return;
      const inStock = turn.dice.chance(0.7);
      turn.allow(await saveStockItem(turn, sku, { is_in_stock: inStock }));
      turn.happened([sku], (goods) => {
        // As in Magento, saving a stock item gives the SKU a level at the default location.
        Object.assign(goods.levels.default, { listed: true, inStock });
      });
    },
  },
  setBackordersThroughStockItem: {
    weight: 1,
    async act(turn) {
      const sku = turn.sku(turn.world.ownSkus);
      if (!turn.claim({ owns: [`backorders of ${sku}`] })) return;
      const [backorders, usesConfig] = [turn.dice.below(3), turn.dice.chance(0.3)];
      turn.allow(await saveStockItem(turn, sku, { backorders, use_config_backorders: usesConfig }));
      turn.happened([sku], (goods) => {
        goods.takesBackorders = backorders > 0 && !usesConfig;
      });
    },
  },
};
