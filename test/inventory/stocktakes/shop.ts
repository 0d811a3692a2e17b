import { randomUUID } from "node:crypto";
import { expect } from "vitest";
import { MINUTE } from "#platform/values";
import { openTestShop } from "../../support/shop.ts";

/** A test shop with a counter's steps, and the shelves A and B. A minute passes around each line and each sale. */
export async function openStocktakeShop(options?) {
  const shop = await openTestShop(options);
  for (const code of ["A", "B"])
    await shop.ok("PUT", `/v1/locations/default/storage-locations/${code}`, { name: code });
  const on =
    (collection) =>
    (id, body = {}) =>
      shop.call("POST", `/v1/stocktakes/${id}/${collection}`, { id: randomUUID(), ...body });
  const lines = async (id, ...some) => {
    shop.advance(MINUTE);
    const answer = await on("lines")(id, { lines: some.map((line) => ({ sku: "MUG", ...line })) });
    shop.advance(MINUTE);
    return answer;
  };
  return {
    ...shop,
    on,
    lines,
    open: (id, fields = {}) => shop.ok("POST", "/v1/stocktakes", { id, location: "default", ...fields }),
    async find(id, quantity, fields = {}) {
      expect((await lines(id, { quantity, ...fields })).status).toBe(201);
    },
    async post(id) {
      await shop.drain();
      return shop.ok("POST", `/v1/stocktakes/${id}/postings`, { id: randomUUID() });
    },
    async variances(id, query = "") {
      await shop.drain();
      return shop.list(`/v1/stocktakes/${id}/variances${query}`);
    },
    async sell(quantity) {
      const id = randomUUID();
      await shop.order(id, { MUG: quantity });
      expect((await shop.ship(id)).status).toBe(201);
      shop.advance(MINUTE);
    },
    async pack(id, quantity) {
      await shop.order(id, { MUG: quantity }, { routing: { algorithm: "priority" } });
      await shop.ok("PATCH", `/v1/orders/${id}/fulfillments/1`, { status: "packed" });
    },
    receive: (quantity, fields) =>
      shop.ok("POST", "/v1/lots", { id: randomUUID(), sku: "MUG", location: "default", quantity, ...fields }),
    mugs: async () => (await shop.onHand("MUG")).default,
    shelves: async () =>
      (await shop.list("/v1/lots?sku=MUG"))
        .map(({ storageLocation = "-", batch = "plain", quantity }) => `${storageLocation} ${batch} ${quantity}`)
        .sort(),
  };
}
