import { randomUUID } from "node:crypto";
import { openTestShop } from "../support/shop.ts";

export const iso = (ms = Date.now()) => new Date(ms).toISOString();

/** A shop whose default location has `provider`. The clock moves on before each of the ERP's messages. */
export async function shopWithErp(provider = "local", options = {}) {
  const shop = await openTestShop(options);
  await shop.ok("PUT", "/v1/locations/default", { name: "Warehouse", provider: { id: provider } });
  const acknowledge = shop.onOrder("acknowledgements");
  return {
    ...shop,
    /** `{MUG: 4}` counts at the default location, and `{MUG: {x: 4}}` at others. */
    send(onHand, fields = {}) {
      shop.advance(1000);
      const counts = Object.entries(onHand).flatMap(([sku, levels]) =>
        Object.entries(typeof levels === "number" ? { default: levels } : levels).map(([location, quantity]) => ({
          sku,
          location,
          quantity,
        })),
      );
      return shop.call("POST", "/v1/counts", { id: randomUUID(), counts, ...fields });
    },
    acknowledge(orderId, fields = {}) {
      shop.advance(1000);
      return acknowledge(orderId, { location: "default", ...fields });
    },
    figures: async (sku) => ({ onHand: (await shop.onHand(sku)).default, salable: await shop.salable(sku) }),
  };
}
