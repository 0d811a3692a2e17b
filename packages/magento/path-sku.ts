import { unescape as percentDecode } from "node:querystring";
import { knownSkus } from "#inventory";
import type { Shop } from "#shop";
import { sku as strictSku } from "#values";

/**
 * The known SKU that a path names, as it was first spelled. Whether the gateway has decoded the path cannot be told
 * from the path, so `A%2FB` is the SKU of that very spelling if there is one, and else `A/B`.
 */
export async function skuInPath(shop: Shop, text: string): Promise<string | undefined> {
  const readings = [text, percentDecode(text)].filter((reading) => strictSku.safeParse(reading).success);
  return (await knownSkus(shop, readings)).find((sku) => sku !== undefined);
}
