export { NETWORK_HEAD } from "../network/store.ts";
export { type AuditSummary, auditShop } from "./audit-shop.ts";
export type { AuditFinding } from "./findings.ts";
export { restoreNetworkHead } from "./network-head.ts";
