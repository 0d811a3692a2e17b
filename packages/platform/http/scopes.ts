const AREAS = ["inventory", "orders", "setup", "pricing", "billing", "jobs", "messages", "webhooks", "tokens"] as const;

const TIENDANUBE_AREAS = ["products", "orders", "draft_orders", "shipping", "locations", "fulfillment_orders"] as const;

/** Grants every scope, also those that later releases add. */
export const ALL_SCOPES = "*";

/** A token with this scope alone is a storefront's key, which is made to be published. */
export const STOREFRONT_SCOPE = "availability:read";

export type Scope =
  | typeof STOREFRONT_SCOPE
  | `${(typeof AREAS)[number]}:${"read" | "write"}`
  | `${"read" | "write"}_${(typeof TIENDANUBE_AREAS)[number]}`;

export const SCOPES: readonly Scope[] = [
  ...AREAS.flatMap((area) => [`${area}:read`, `${area}:write`] as const),
  STOREFRONT_SCOPE,
  ...TIENDANUBE_AREAS.flatMap((area) => [`read_${area}`, `write_${area}`] as const),
];

/** Pairs of a scope and one that comes with it. Only Tiendanube's have any. */
const IMPLICATIONS: (readonly [Scope, Scope])[] = [
  ...TIENDANUBE_AREAS.map((area) => [`write_${area}`, `read_${area}`] as const),
  ["read_products", "read_locations"],
  ["read_shipping", "read_locations"],
  ["read_orders", "read_fulfillment_orders"],
  ["write_orders", "write_fulfillment_orders"],
];

export function grants(held: readonly string[], wanted: string): boolean {
  if (held.includes(ALL_SCOPES) || held.includes(wanted)) return true;
  return IMPLICATIONS.some(([scope, implied]) => implied === wanted && grants(held, scope));
}
