import { billingUpgrade } from "#commerce/billing";
import { inventoryUpgrade } from "#inventory/upgrade";
import type { UpgradeStep } from "#platform/upgrade";
import { tiendanubeUpgrade } from "#vendors/tiendanube";

/** What turns a table of the released format into one of this release's, in the order in which it is done. */
export const UPGRADE_STEPS: UpgradeStep[] = [...billingUpgrade, ...inventoryUpgrade, ...tiendanubeUpgrade];
