import { billingEvents } from "#billing";
import {
  aggregateProjections,
  batchProjection,
  inventoryEvents,
  locationProviders,
  orderProjection,
  providerProjections,
} from "#inventory";
import { jobDispatch } from "#jobs";
import { type Deployment, openShop, type Projection, type StreamHandler, streamHandler } from "#shop";
import { webhookProjection } from "#webhooks";

export const projections: Projection[] = [
  jobDispatch,
  ...aggregateProjections,
  orderProjection,
  batchProjection,
  ...[...inventoryEvents, ...billingEvents].map(webhookProjection),
  ...providerProjections,
];

export function createHandler(deployment: Deployment): StreamHandler {
  return streamHandler(openShop(deployment, locationProviders), projections);
}
