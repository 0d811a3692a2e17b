import type { Context } from "aws-lambda";
import { adminSecret, installAdminToken } from "#access";
import { foundNetwork, PROVIDER_QUEUE } from "#inventory";
import { foundQueues } from "#jobs";
import { type Deployment, forInvocation, openShop } from "#shop";
import { isBeingRestored, recordFormat } from "#table";
import { WEBHOOK_QUEUE } from "#webhooks";

export type SetupHandler = (event: unknown, context: Context) => Promise<{ isNew: boolean }>;

/** Runs with each new release and each local start, and is safe to run at any time. */
export function createHandler(deployment: Deployment): SetupHandler {
  const opened = openShop(deployment);
  return async (_event, context) => {
    if (await isBeingRestored(opened.table)) return { isNew: false };
    const shop = forInvocation(opened, context);
    await recordFormat(shop.table);
    await installAdminToken(shop, await adminSecret(shop.environment));
    await foundQueues(shop, [WEBHOOK_QUEUE, PROVIDER_QUEUE]);
    return { isNew: await foundNetwork(shop) };
  };
}
