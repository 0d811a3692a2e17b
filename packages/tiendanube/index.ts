export { tiendanubeApi } from "./api.ts";
export { withReadinessWarnings } from "./warnings.ts";
