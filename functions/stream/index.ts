import { locationProviders, providerProjections } from "#inventory/erp";
import { inboundProjection } from "#inventory/inbounds";
import { searchProjection } from "#inventory/items";
import { orderProjection, waitingProjection } from "#inventory/orders";
import { queueProjection } from "#inventory/picking";
import { eventFilter, lastUseProjection } from "#inventory/reach";
import { aggregateProjections, pageIndexProjections } from "#inventory/reports";
import { batchProjection } from "#inventory/stockkeeping";
import { stocktakeProjection } from "#inventory/stocktakes";
import { type Deployment, openShop, type Projection, type StreamHandler, streamHandler } from "#platform/shop";
import { jobDispatch } from "#services/jobs";
import { webhookProjection } from "#services/webhooks";
import { articleCountProjection } from "#vendors/fulfillmenttools";
import { tiendanubeProjections } from "#vendors/tiendanube";
import { ANNOUNCERS } from "../events.ts";

export const projections: Projection[] = [
  jobDispatch,
  ...aggregateProjections,
  ...pageIndexProjections,
  orderProjection,
  waitingProjection,
  queueProjection,
  batchProjection,
  inboundProjection,
  stocktakeProjection,
  searchProjection,
  lastUseProjection,
  ...ANNOUNCERS.map((announcer) => webhookProjection(announcer, eventFilter)),
  ...providerProjections,
  ...tiendanubeProjections,
  articleCountProjection,
];

export function createHandler(deployment: Deployment): StreamHandler {
  return streamHandler(openShop(deployment, locationProviders), projections);
}
