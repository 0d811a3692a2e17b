import { billingEvents } from "#commerce/billing";
import { inboundEvents } from "#inventory/inbounds";
import { itemEvents } from "#inventory/items";
import { locationEvents } from "#inventory/network";
import { orderEvents } from "#inventory/orders";
import { renameEvents } from "#inventory/renames";
import { salableEvents } from "#inventory/reports";
import { levelEvents } from "#inventory/stockkeeping";
import { stocktakeEvents } from "#inventory/stocktakes";
import type { Announcer } from "#platform/shop";
import { tiendanubeEvents } from "#vendors/tiendanube";

/** All that webhooks can be told of. */
export const ANNOUNCERS: Announcer[] = [
  locationEvents,
  itemEvents,
  renameEvents,
  levelEvents,
  salableEvents,
  orderEvents,
  inboundEvents,
  stocktakeEvents,
  ...billingEvents,
  ...tiendanubeEvents,
];
