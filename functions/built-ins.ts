import { billingPlugins } from "#billing";
import { filePlugins } from "#files";
import {
  adjustmentTypes,
  auditPlugins,
  expireHold,
  refreshAllPositions,
  refreshLapsedPosition,
  routeLater,
} from "#inventory";
import { wakeQueue } from "#jobs";
import type { Plugin } from "#plugins";
import { routingPlugins } from "#routing";
import { deliverWebhook } from "#webhooks";

export const BUILT_INS: Plugin[] = [
  ...adjustmentTypes,
  ...routingPlugins,
  ...auditPlugins,
  ...filePlugins,
  ...billingPlugins,
  routeLater,
  expireHold,
  refreshAllPositions,
  refreshLapsedPosition,
  wakeQueue,
  deliverWebhook,
];
