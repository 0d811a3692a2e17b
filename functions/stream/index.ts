import { aggregateProjection, orderProjection } from "#inventory";
import { type Deployment, openShop, type Projection, type StreamHandler, streamHandler } from "#shop";

export const projections: Projection[] = [aggregateProjection, orderProjection];

export function createHandler(deployment: Deployment): StreamHandler {
  return streamHandler(openShop(deployment), projections);
}
