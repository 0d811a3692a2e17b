import type { Context } from "aws-lambda";
import { locationProviders, PROVIDER_QUEUE } from "#inventory/erp";
import { actingAs } from "#inventory/reach";
import { createDefaultNetwork } from "#inventory/setup";
import { type Deployment, forInvocation, openShop } from "#platform/shop";
import { inKnownOrOlderFormat, loadFormat, recordFormat } from "#platform/table";
import { beginUpgrade, carryOnUpgrade } from "#platform/upgrade";
import { adminSecret, installAdminToken } from "#services/access";
import { createBuiltInQueues } from "#services/jobs";
import { WEBHOOK_QUEUE } from "#services/webhooks";
import { UPGRADE_STEPS } from "../upgrade-steps.ts";

export type SetupHandler = (event: unknown, context: Context) => Promise<{ isNew: boolean }>;

/** Runs with each new release and each local start, and is safe to run at any time. */
export function createHandler(deployment: Deployment): SetupHandler {
  const opened = openShop(deployment, locationProviders);
  return async (_event, context) => {
    if ((await loadFormat(opened.table)).restoring) return { isNew: false };
    const shop = forInvocation(opened, context, { view: inKnownOrOlderFormat });
    await recordFormat(shop.table);
    await installAdminToken(actingAs(shop, shop.caller), await adminSecret(shop.environment));
    await createBuiltInQueues(shop, [WEBHOOK_QUEUE, PROVIDER_QUEUE]);
    const isNew = await createDefaultNetwork(shop);

    await beginUpgrade(shop);
    // A failure from here on would roll the deployment back, to a release that now refuses the table.
    await carryOnUpgrade(shop, UPGRADE_STEPS).catch((error: unknown) =>
      shop.log.error("The upgrade failed, and the sweeper will try again", { error }),
    );
    return { isNew };
  };
}
