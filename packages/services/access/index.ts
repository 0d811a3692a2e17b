// Who may call: tokens, their scopes, and Magento's signed integrations.
export { adminSecret } from "./admin-secret.ts";
export { authenticate, authenticateStorefront } from "./authenticate.ts";
export { integrationRoutes } from "./integrations/routes.ts";
export { authenticateWithSessions, openSession } from "./integrations/sessions.ts";
export { authenticateSigned, isSigned } from "./integrations/signed-requests.ts";
export { noteUse, notingUse } from "./last-use.ts";
export { hasExpired, type Limits, limitsOf, limitsView, rightsFields } from "./limits.ts";
export { roleRoutes } from "./people/role-routes.ts";
export {
  CLIENT_SECRET,
  checkSignIn,
  DEFAULT_SESSION_HOURS,
  SIGN_IN,
  type SignInSettings,
} from "./people/rules/settings.ts";
export { sessionRoutes } from "./people/session-routes.ts";
export { noteDeprecatedUse, unreadyTokens } from "./readiness.ts";
export { tokenRoutes } from "./routes.ts";
export { installAdminToken, newSecret } from "./tokens.ts";
