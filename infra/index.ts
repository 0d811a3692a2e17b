export type { DomainOptions } from "./domain.ts";
export { ENVIRONMENTS, type EnvironmentSettings } from "./environments.ts";
export type { SignInOptions } from "./sign-in.ts";
export { Stockyard, type StockyardProps } from "./stockyard.ts";
