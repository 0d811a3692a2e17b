import { usageStepper } from "#billing";
import { finishAbandoned } from "#commands";
import { groupRemovalStepper, movementStepper } from "#inventory";
import { applyRetention, arrivalStepper, sweepDueJobs } from "#jobs";
import { allToTheEnd, type Deployment, forInvocation, openShop, type ScheduledHandler } from "#shop";

export function createHandler(deployment: Deployment): ScheduledHandler {
  const opened = openShop(deployment);
  return (_event, context) => {
    const shop = forInvocation(opened, context);
    return allToTheEnd([
      finishAbandoned(shop, [usageStepper, movementStepper, groupRemovalStepper, arrivalStepper]),
      sweepDueJobs(shop),
      applyRetention(shop),
    ]);
  };
}
