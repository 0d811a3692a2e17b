export { adminSecret } from "./admin-secret.ts";
export { authenticate } from "./authenticate.ts";
export { tokenRoutes } from "./routes.ts";
export { installAdminToken, newSecret } from "./tokens.ts";
