import { grants, type Input, type Route } from "#platform/http";
import type { Shop } from "#platform/shop";
import { type Item, joinKey } from "#platform/table";
import { marksIn, PRIVATE_FIELDS, withholding } from "./rules/answers.ts";

// Handing out payloads is what these are for.
const FOR_WORKERS = ["claimJobs", "extendLease", "reportResult"];

/** The partitions of records that keep each revision with its actor, by the parameter that names one. */
const HISTORIES = { orderId: "ORDER", inboundId: "INBOUND", stocktakeId: "STOCKTAKE" };

/** A command's answer, without what only the scope to read may see. A caller still gets back what it sent itself. */
export async function withoutOthersWords(shop: Shop, route: Route, input: Input, answer: unknown): Promise<unknown> {
  const [area = "", access] = route.scope.split(":");
  const fields = PRIVATE_FIELDS[area];
  if (!fields || access !== "write" || grants(shop.caller.scopes, `${area}:read`)) return answer;
  if (FOR_WORKERS.includes(route.name)) return answer;
  const own = marksIn(input.body, fields);
  const doubtful = marksIn(answer, fields).difference(own);
  if (doubtful.size === 0) return answer;

  // Each value belongs to whoever made the first revision that has it.
  for await (const item of revisionsOf(shop, input)) {
    const isOwn = (item.data as { change?: { actor: string } }).change?.actor === shop.caller.id;
    for (const mark of marksIn(item.data, fields)) if (doubtful.delete(mark) && isOwn) own.add(mark);
    if (doubtful.size === 0) break;
  }
  return withholding(answer, fields, (mark) => own.has(mark));
}

async function* revisionsOf(shop: Shop, { params }: Input): AsyncGenerator<Item> {
  for (const [parameter, prefix] of Object.entries(HISTORIES)) {
    const id = (params as Record<string, string | undefined>)[parameter];
    if (id !== undefined) yield* shop.table.unfiltered.walk({ partition: joinKey(prefix, id) }, { batchSize: 4 });
  }
}
