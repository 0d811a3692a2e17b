const AREAS = ["inventory", "orders", "setup", "jobs", "messages", "webhooks", "tokens"] as const;

/** Grants every scope, also those that later releases add. */
export const ALL_SCOPES = "*";

export type Scope = `${(typeof AREAS)[number]}:${"read" | "write"}`;

export const SCOPES: readonly Scope[] = AREAS.flatMap((area) => [`${area}:read`, `${area}:write`] as const);

export function grants(held: readonly string[], wanted: string): boolean {
  return held.includes(ALL_SCOPES) || held.includes(wanted);
}
