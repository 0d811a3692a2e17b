import { isLimited, REACH_KINDS, type Reach, type ReachKind } from "#platform/values";

// A limited caller is refused by every route that is not named here. Before you add one, give each type of record that
// it reads or writes a rule in records.ts, and a request in test/inventory/reach/requests.ts. A route that reads whole books
// must itself leave out what is beyond reach.

const CATALOG = ["listItems", "listSkus", "listKits", "listRenames"];

const SALABLE = [
  ...["getSalable", "getAvailability", "getOutlook", "listSalable", "exportSalable", "getQuantityProfiles"],
  ...["recommendRouting", "findPickupPoints", "listStocks", "getStock", "listChannels", "getChannel"],
  "GET get-product-salable-quantity/{sku+}/{stock_id}",
  "GET is-product-salable/{sku+}/{stock_id}",
  "GET is-product-salable-for-requested-qty/{sku+}/{stock_id}/{requested_qty}",
  "GET are-products-salable",
  "GET are-product-salable-for-requested-qty",
  "GET stock-resolver/{type}/{code}",
  "GET /V1/inventory/in-store-pickup/pickup-locations",
];

/** These are not for a location that only helps to fill the order. */
export const ON_WHOLE_ORDERS = [
  ...["confirmOrder", "extendHold", "cancelOrder", "amendOrder", "transitionOrder", "routeOrder", "replaceGoods"],
];

const ORDERS = [
  ...ON_WHOLE_ORDERS,
  ...["placeOrder", "listOrders", "getOrder", "acknowledgeOrder", "shipOrder", "returnGoods"],
  ...["listFulfillments", "getFulfillment", "updateFulfillment", "rejectFulfillment", "addTrackingEvent"],
  ...["listTrackingEvents", "getTrackingEvent", "replaceTrackingEvent", "deleteTrackingEvent"],
  ...["listOrderStates", "getOrderState"],
];

const OWN = [
  ...["getCaller", "createToken", "listTokens", "getToken", "revokeToken"],
  ...["createIntegration", "listIntegrations", "getIntegration", "revokeIntegration"],
  ...["putWebhook", "listWebhooks", "getWebhook", "deleteWebhook", "listDeliveries", "getDelivery", "replayDelivery"],
  ...["startExport", "listExports", "getExport", "downloadExport", "deleteExport", "exportItems"],
  "GET /V1/modules",
];

const LEVELS = [
  ...["listLocations", "getLocation", "listAdjustmentTypes", "adjust", "count", "listLevels", "removeLevel"],
  ...["listLedger", "assignLevels", "removeLevels", "transferAll", "transferPart", "exportLevels", "exportLedger"],
  ...["createLot", "listLots", "getLot", "updateLot", "deleteLot", "changeLots", "shelveLot", "mergeLots"],
  ...["putStorageLocation", "listStorageLocations", "getStorageLocation", "deleteStorageLocation"],
];

const FLOOR = [
  ...["listWaitingFulfillments", "makePickList", "changeCondition", "openStocktake", "listStocktakes", "getStocktake"],
  ...["countStocktakeLines", "listStocktakeLines", "removeStocktakeLines", "listStocktakeVariances", "listUncounted"],
  ...["postStocktake", "cancelStocktake"],
];

const INBOUNDS = [
  ...["createInbound", "listInbounds", "getInbound", "amendInbound", "dispatchInbound", "receiveInbound"],
  ...["sendRejectsBack", "closeInbound", "readInboundLines"],
];

const IMPORTS = [
  ...["createUpload", "startImport", "listImports", "getImport", "listImportChanges", "listImportErrors"],
  ...["listImportPassedRows", "getImportPreview", "cancelImport", "retryImport", "deleteImport"],
];

const MAGENTO_WRITES = [
  ...["source-items", "source-items-delete", "bulk-product-source-assign", "bulk-product-source-unassign"],
  ...["bulk-product-source-transfer", "bulk-partial-source-transfer"],
];

const MAGENTO_LEVELS = [
  ...["GET sources", "GET sources/{source_code}", "GET source-items"],
  ...["", "/async/V1/inventory/", "/async/bulk/V1/inventory/"].flatMap((at) =>
    MAGENTO_WRITES.map((one) => `POST ${at}${one}`),
  ),
  ...["status", "detailed-status", "operation-status/{status}"].map((one) => `GET /V1/bulk/{bulk_uuid}/${one}`),
];

const FULFILLMENTTOOLS_LEVELS = [
  ...["GET /facilities", "POST /facilities/search", "GET /facilities/{ref}"],
  ...["GET /facilities/{facility}/storagelocations", "GET /facilities/{facility}/storagelocations/{id}"],
  ...["POST /stocks", "PUT /stocks", "GET /stocks", "POST /stocks/search"],
  ...["GET /stocks/{id}", "PUT /stocks/{id}", "DELETE /stocks/{id}"],
];

const SHARED = [...CATALOG, ...SALABLE, ...ORDERS, ...OWN];

/** By the route's name. A caller with both kinds of limit has the routes of both. */
export const OPEN_ROUTES: Record<ReachKind, ReadonlySet<string>> = {
  locations: new Set([
    ...SHARED,
    ...LEVELS,
    ...FLOOR,
    ...INBOUNDS,
    ...IMPORTS,
    ...MAGENTO_LEVELS,
    ...FULFILLMENTTOOLS_LEVELS,
  ]),
  channels: new Set([...SHARED, "quote"]),
};

export function isOpenTo(reach: Reach, route: string): boolean {
  return !isLimited(reach) || REACH_KINDS.some((kind) => reach[kind] && OPEN_ROUTES[kind].has(route));
}

/** The native routes that a limited caller may try. A vendor's has its method and path for a name. */
export function operationsOpenTo(reach: Reach): string[] {
  const names = REACH_KINDS.flatMap((kind) => (reach[kind] ? [...OPEN_ROUTES[kind]] : []));
  return [...new Set(names)].filter((name) => !name.includes(" "));
}
