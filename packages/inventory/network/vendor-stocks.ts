import type { Shop } from "#shop";
import type { Edit, Network, Stock, StockId } from "../rules/network.ts";
import { referenced } from "../rules/references.ts";
import { changeNetwork } from "./store.ts";

/** The APIs that know of only one set of locations. Each works on a stock of its own. */
export const VENDORS = ["fulfillmenttools", "tiendanube"] as const;
export type Vendor = (typeof VENDORS)[number];

export function vendorStock(network: Network, vendor: Vendor): Stock | undefined {
  const id = network.get("vendorStock", vendor);
  return id === undefined ? undefined : network.get("stock", id);
}

/** The edits that store a vendor's stock as `change` leaves it. On first use, that is a new stock. */
export function editVendorStock(
  network: Network,
  vendor: Vendor,
  change: (stock: Stock) => Stock,
): { stock: Stock; edits: Edit[] } {
  const id = Math.max(...network.all("stock").map((stock) => stock.id)) + 1;
  const stock = change(vendorStock(network, vendor) ?? { id, name: vendor, locations: [] });
  return {
    stock,
    edits: [
      { kind: "stock", name: stock.id, value: stock },
      { kind: "vendorStock", name: vendor, value: stock.id },
    ],
  };
}

export function assignVendorStock(shop: Shop, vendor: Vendor, stock: StockId): Promise<void> {
  return changeNetwork(shop, (network) => ({
    edits: [{ kind: "vendorStock", name: vendor, value: referenced(network, "stock", stock).id }],
    result: undefined,
  }));
}
