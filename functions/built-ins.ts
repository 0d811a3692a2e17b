import { adjustmentTypes, expireHold, refreshAllPositions } from "#inventory";
import { wakeQueue } from "#jobs";
import type { Plugin } from "#plugins";
import { deliverWebhook } from "#webhooks";

export const BUILT_INS: Plugin[] = [...adjustmentTypes, expireHold, refreshAllPositions, wakeQueue, deliverWebhook];
