import { runningEnvironment } from "#local";
import { openShop, type Shop } from "#shop";
import { inKnownFormat } from "#table";
import { BUILT_INS } from "../../functions/built-ins.ts";
import { loadConfig } from "./config.ts";

export interface ShopFlags {
  data: string;
  table?: string;
  config?: string;
}

/** A deployed shop, by its table and your AWS credentials, or else the one that `stockyard start` is serving. */
export async function connect(flags: ShopFlags): Promise<Shop> {
  const place = flags.table === undefined ? runningEnvironment(flags.data) : { STOCKYARD_TABLE: flags.table };
  const shop = openShop(
    { environment: { ...process.env, ...place }, config: await loadConfig(flags.config) },
    BUILT_INS,
  );
  await inKnownFormat(shop.table).checkPreconditions();
  return shop;
}
