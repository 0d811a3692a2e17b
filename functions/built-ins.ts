import { billingPlugins } from "#billing";
import { filePlugins } from "#files";
import {
  adjustmentTypes,
  closeEscrow,
  expireHold,
  locationProviders,
  refreshAllPositions,
  refreshLapsedPosition,
  routeLater,
  runProviderHook,
} from "#inventory";
import { wakeQueue } from "#jobs";
import type { Plugin } from "#plugins";
import { routingPlugins } from "#routing";
import { deliverWebhook } from "#webhooks";

export const BUILT_INS: Plugin[] = [
  ...adjustmentTypes,
  ...routingPlugins,
  ...locationProviders,
  runProviderHook,
  ...filePlugins,
  ...billingPlugins,
  routeLater,
  expireHold,
  refreshAllPositions,
  refreshLapsedPosition,
  closeEscrow,
  wakeQueue,
  deliverWebhook,
];
