import { linesOf } from "../../support/shop.ts";
import { DUE } from "./two-shops.ts";

const lines = linesOf({ MUG: 1 });
const here = { sku: "MUG", location: "south" };
const csv = Buffer.from("sku,location,quantity\nPOT,south,3\n");

/**
 * For each route that is open to limited tokens, a request about the south. The south's own token can make them in this
 * order. A body gets an id of its own where it has `id: true`.
 */
export function requestsAboutSouth({ url, lots, exported, bulk, delivery }) {
  const all = [...reads({ lots, exported, bulk, delivery }), ...changes({ url, lots, exported, delivery })];
  return all.map(([method, path, body], at) => [
    method,
    path,
    body?.id === true ? { ...body, id: `request-${at}` } : body,
  ]);
}

function reads({ lots, exported, bulk, delivery }) {
  const under = (prefix, paths) => paths.split(/\s+/).map((path) => ["GET", prefix + path]);
  return [
    ...under(
      "/v1/",
      `caller items?sku=MUG items?q=mug skus kits?partSku=MUG renames?sku=MUG order-states order-states/paid
      locations locations/south stocks stocks/3 channels channels/outlet locations/south/adjustment-types
      locations/south/storage-locations locations/south/storage-locations/a locations/south/fulfillments
      salable?channel=outlet&sku=MUG salable?stock=3&sku=MUG salable/outlook?channel=outlet&sku=MUG stocks/3/salable
      availability?channel=outlet&sku=MUG quantity-profiles?channel=outlet&sku=MUG pickup-points?channel=outlet&sku=MUG
      levels?sku=MUG levels?location=south levels?sku=MUG&location=south ledger?sku=MUG
      lots?sku=TEA lots?location=south lots/${lots[0]} inbounds inbounds?sku=MUG inbounds?status=open inbounds/due
      orders orders?sku=MUG orders?location=south orders/open orders/-?orderId=open orders/sent/fulfillments
      orders/sent/fulfillments/1 orders/sent/fulfillments/1/events orders/sent/fulfillments/1/events/1
      stocktakes stocktakes/year stocktakes/year/lines stocktakes/year/variances stocktakes/year/uncounted
      imports imports/file imports/file/changes imports/file/errors imports/file/passed-over imports/file/preview
      exports exports/${exported} exports/${exported}/file exports/levels exports/levels?location=south
      exports/salable exports/salable?stock=3 exports/ledger exports/items
      tokens tokens/made integrations integrations/erp
      webhooks webhooks/hook webhooks/hook/deliveries webhooks/hook/deliveries/${delivery}`,
    ),
    ...under(
      "/rest/V1/",
      `modules bulk/${bulk}/status bulk/${bulk}/detailed-status bulk/${bulk}/operation-status/1
      inventory/sources inventory/sources/south inventory/stock-resolver/website/outlet
      inventory/source-items?searchCriteria[pageSize]=20 inventory/get-product-salable-quantity/MUG/3
      inventory/is-product-salable/MUG/3 inventory/is-product-salable-for-requested-qty/MUG/3/1
      inventory/are-products-salable?skus[]=MUG&stockId=3
      inventory/are-product-salable-for-requested-qty?skuRequests[0][sku]=MUG&skuRequests[0][qty]=1&stockId=3
      inventory/in-store-pickup/pickup-locations?searchRequest[scopeCode]=outlet`,
    ),
    ...under(
      "/api/",
      `facilities facilities/south facilities/south/storagelocations facilities/south/storagelocations/a
      stocks stocks?tenantArticleId=TEA stocks/${lots[0]}`,
    ),
    ["POST", "/api/facilities/search", { query: {} }],
    ["POST", "/api/stocks/search", { query: {} }],
    ["POST", "/v1/routings", { channel: "outlet", lines, algorithm: "priority" }],
    [
      "POST",
      "/v1/quotes",
      { ruleSet: "list", currency: "EUR", channel: "outlet", lines: [{ ...lines[0], price: "1" }] },
    ],
    ["POST", "/v1/locations/south/pick-lists", { fulfillments: [{ orderId: "open", fulfillmentId: "1" }] }],
    ["POST", "/v1/inbound-lines", Buffer.from("sku,quantity\nMUG,1\n")],
    ["POST", "/v1/uploads", { size: 10 }],
  ];
}

function changes({ url, lots, exported, delivery }) {
  const command = (path, body = {}) => ["POST", `/v1/${path}`, { id: true, ...body }];
  const magento = (path, body) => [
    ["POST", `/rest/V1/inventory/${path}`, body],
    ["POST", `/rest/async/V1/inventory/${path}`, body],
    ["POST", `/rest/async/bulk/V1/inventory/${path}`, [body]],
  ];
  const source_items = [{ sku: "CUP", source_code: "south", quantity: 3, status: 1 }];
  const grid = { skus: ["POT"], source_codes: ["south"] };
  const limits = { name: "New", scopes: ["orders:read"], locations: ["south"] };
  return [
    command("orders", { channel: "outlet", lines }),
    command("orders", { stock: 3, lines }),
    command("orders/held/extensions", { expiresInSeconds: 60 }),
    command("orders/held/confirmations"),
    command("orders/held/amendments", { lines }),
    command("orders/held/transitions", { state: "paid" }),
    command("orders/held/routings"),
    command("orders/held/cancellations"),
    command("orders/open/confirmations"),
    command("orders/open/acknowledgements", { location: "south" }),
    ["PATCH", "/v1/orders/open/fulfillments/1", {}],
    ["PATCH", "/v1/orders/open/fulfillments/1", { status: "packed" }],
    command("orders/open/shipments"),
    command("orders/open/returns", { lines, restock: true }),
    command("orders/found/fulfillments/1/rejections"),
    command("orders/sent/replacements", { lines }),
    command("orders/sent/fulfillments/1/events", { status: "sorted" }),
    ["PUT", "/v1/orders/sent/fulfillments/1/events/1", { status: "loaded" }],
    ["DELETE", "/v1/orders/sent/fulfillments/1/events/1"],

    command("inbounds", { to: "south", expectedAt: DUE, lines }),
    command("inbounds/due/amendments"),
    command("inbounds/due/dispatches"),
    command("inbounds/due/receipts", { lines: [{ sku: "MUG", accepted: 1, rejected: 1 }] }),
    command("inbounds/due/returns", { lines, replace: false }),
    command("inbounds/due/closings"),

    command("stocktakes", { location: "south" }),
    command("stocktakes/year/lines", { lines: linesOf({ POT: 2, TEA: 2 }) }),
    command("stocktakes/year/removals", { lines: [{ sku: "TEA" }] }),
    command("stocktakes/year/postings"),
    command("stocktakes/spare/cancellations"),
    command("condition-changes", { ...here, quantity: 1, from: "sellable", to: "damaged" }),
    command("adjustments", { ...here, type: "decrease", quantity: 9000 }),
    command("adjustments", { ...here, type: "increase", quantity: 1 }),
    command("counts", { counts: [{ sku: "POT", location: "south", quantity: 4 }] }),
    command("levels/assignments", { levels: [{ sku: "NIB", location: "south" }] }),
    ["DELETE", "/v1/levels?sku=NIB&location=south"],
    command("levels/removals", { levels: [{ sku: "POT", location: "south" }] }),
    command("transfers", { from: "south", to: "north", skus: ["MUG"] }),
    command("partial-transfers", { from: "south", to: "north", lines }),
    command("lots", { ...here, quantity: 1, batch: "new" }),
    ["PATCH", `/v1/lots/${lots[0]}`, {}],
    command("lot-changes", { changes: [{ action: "update", lotId: lots[0], quantity: 5 }] }),
    ["PUT", `/api/stocks/${lots[0]}`, { value: 6 }],
    ["PUT", "/api/stocks", { stocks: [{ id: lots[0], value: 7 }] }],
    ["POST", "/api/stocks", { tenantArticleId: "TEA", facilityRef: "south", value: 1 }],
    command(`lots/${lots[0]}/moves`, { quantity: 1, storageLocation: "a" }),
    command("lot-merges", { sku: "TEA", location: "south" }),
    ["DELETE", `/v1/lots/${lots[1]}`],
    ["DELETE", `/api/stocks/${lots[2]}`],
    ["PUT", "/v1/locations/south/storage-locations/b", { name: "B", traits: { PICKABLE: false } }],
    ["DELETE", "/v1/locations/south/storage-locations/b"],

    ...magento("source-items", { source_items }),
    ...magento("source-items-delete", { source_items }),
    ...magento("bulk-product-source-assign", grid),
    ...magento("bulk-product-source-unassign", grid),
    ...magento("bulk-product-source-transfer", {
      skus: ["MUG"],
      origin_source: "south",
      destination_source: "north",
      unassign_from_origin: false,
    }),
    ...magento("bulk-partial-source-transfer", {
      items: [{ sku: "MUG", qty: 1 }],
      origin_source_code: "south",
      destination_source_code: "north",
    }),

    ["POST", "/v1/imports?wait=true", csv],
    ["POST", "/v1/imports?skipBadRows=true", csv],
    ["POST", "/v1/imports?id=file", csv],
    ["POST", "/v1/imports/file/cancel"],
    ["POST", "/v1/imports/file/retry"],
    ["DELETE", "/v1/imports/file"],
    ["POST", "/v1/exports", { kind: "levels", location: "south" }],
    ["DELETE", `/v1/exports/${exported}`],

    command("tokens", limits),
    ["DELETE", "/v1/tokens/made"],
    command("integrations", limits),
    ["DELETE", "/v1/integrations/erp"],
    command(`webhooks/hook/deliveries/${delivery}/replays`),
    ["PUT", "/v1/webhooks/hook", { url }],
    ["DELETE", "/v1/webhooks/hook"],
  ];
}
