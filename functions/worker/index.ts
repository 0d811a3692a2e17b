import { jobWorker } from "#jobs";
import { type Deployment, openShop, type QueueHandler } from "#shop";
import { BUILT_INS } from "../built-ins.ts";

export function createHandler(deployment: Deployment): QueueHandler {
  return jobWorker(openShop(deployment, BUILT_INS));
}
