import { CONDITIONS } from "./conditions.ts";
import { COUNTS } from "./counts.ts";
import { ERP } from "./erp.ts";
import { EXCEPTIONS } from "./exceptions.ts";
import { FULFILLMENT } from "./fulfillment.ts";
import { FULFILLMENTTOOLS } from "./fulfillmenttools.ts";
import { INBOUNDS } from "./inbounds.ts";
import { KITS } from "./kits.ts";
import { LEFT } from "./left.ts";
import { LEVELS } from "./levels.ts";
import { LOTS } from "./lots.ts";
import { MAGENTO } from "./magento.ts";
import { MIXED_LINES } from "./mixed-lines.ts";
import { MOVEMENTS } from "./movements.ts";
import { NETWORK } from "./network.ts";
import { ORDERS } from "./orders.ts";
import { PICKUP } from "./pickup.ts";
import { PREORDERS } from "./preorders.ts";
import { RENAMES } from "./renames.ts";
import { SETTINGS } from "./settings.ts";
import { STOCKTAKES } from "./stocktakes.ts";
import { TIENDANUBE_ORDERS } from "./tiendanube-orders.ts";
import { TIME } from "./time.ts";

/**
 * All that can happen in a history, by name. An action is `{weight, act(turn), needs?(shop), always?}`. An episode
 * leaves out those whose `needs` its shop does not meet, and many others unless they are `always` in. See `Turn`.
 */
export const ACTIONS = {
  ...ORDERS,
  ...PREORDERS,
  ...FULFILLMENT,
  ...PICKUP,
  ...EXCEPTIONS,
  ...MIXED_LINES,
  ...KITS,
  ...TIENDANUBE_ORDERS,
  ...COUNTS,
  ...MAGENTO,
  ...MOVEMENTS,
  ...CONDITIONS,
  ...STOCKTAKES,
  ...INBOUNDS,
  ...LEVELS,
  ...LEFT,
  ...LOTS,
  ...FULFILLMENTTOOLS,
  ...SETTINGS,
  ...NETWORK,
  ...ERP,
  ...RENAMES,
  ...TIME,
};
