// The log of who changed the set-up, a token or a webhook.
export { logEntriesFor } from "./log.ts";
export { changesRoute } from "./route.ts";
export { isLogged, type Written } from "./rules/subjects.ts";
