export { ENVIRONMENTS, type EnvironmentSettings } from "./environments.ts";
export { Stockyard, type StockyardProps } from "./stockyard.ts";
