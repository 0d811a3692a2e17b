// Quantities, money, names, times and problems, with their schemas.
export * from "./address.ts";
export * from "./etag.ts";
export * from "./json.ts";
export * from "./lines.ts";
export * from "./money.ts";
export * from "./names.ts";
export * from "./patch.ts";
export * from "./problem.ts";
export * from "./problem-document.ts";
export * from "./quantity.ts";
export * from "./reach.ts";
export * from "./time.ts";
export * from "./time-zone.ts";
