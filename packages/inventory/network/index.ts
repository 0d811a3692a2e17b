// The shop's set-up as every other package reads it: locations, stocks, channels and the settings that are wider than
// one SKU. It is stored as one network, which each function keeps in memory.
export { reopenStocks, setClosing } from "./closing.ts";
export { locationEvents } from "./events.ts";
export { locationHistories, recordHistory } from "./history.ts";
export { LAPSE_JOB, REBUILD_WAIT, REFRESH_JOB, rebuildWaitMs } from "./refresh-request.ts";
export { loadRevised, nextRevision, type Revised } from "./revised-entries.ts";
export {
  channelBody,
  channelView,
  locationBody,
  locationView,
  MAX_LOCATIONS_PER_STOCK,
  remoteId,
  stockBody,
  stockView,
} from "./schemas.ts";
export { stockId, stockIdText } from "./stock-id.ts";
export {
  changeNetwork,
  heads,
  lastSeenNetwork,
  loadNetwork,
  loadPolicy,
  NETWORK_HEAD,
  type NetworkChange,
  networkEntries,
  policyAt,
} from "./store.ts";
export {
  assignVendorStock,
  editVendorStock,
  joiningVendorStock,
  leavingVendorStock,
  nextStockId,
  VENDORS,
  type Vendor,
  vendorStock,
} from "./vendor-stocks.ts";
export { withDestination, zoneQuery } from "./zone-query.ts";
