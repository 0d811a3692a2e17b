import { digest, type Json, toIso } from "#platform/values";

/** One record's part in a transaction. Without `after`, it is deleted. */
export interface Written {
  type: string;
  before?: unknown;
  after?: unknown;
}

export const ACTIONS = ["created", "changed", "revoked", "deleted"] as const;

/** One thing that changed, as the log keeps it. */
export interface Subject {
  kind: string;
  name: string;
  action: (typeof ACTIONS)[number];
  before?: Json;
  after?: Json;
}

type Fields = Record<string, unknown>;

interface Described {
  kind: string;
  name: unknown;
  value: unknown;
}

/** Stockyard's own entries in the network, and one that only repeats a storage location. */
const DERIVED = ["levelPlugins", "closingStock", "deletedStock", "shelfTraits"];

const whole =
  (kind: string, nameOf: (record: Fields) => unknown) =>
  (record: Fields): Described => ({ kind, name: nameOf(record), value: record });

const byId = ({ id }: Fields): unknown => id;

/** By type of item, what the log says of it. A SKU's settings are a part of records that hold much else. */
const DESCRIPTIONS: Record<string, (record: Fields) => Described | undefined> = {
  networkEntry: ({ kind, name, value }) =>
    DERIVED.includes(String(kind)) ? undefined : { kind: String(kind), name, value },
  storageLocation: whole("storageLocation", ({ location, code }) => `${location}/${code}`),
  orderState: whole("orderState", ({ name }) => name),
  distanceProvider: whole("distanceProvider", () => "all"),
  magentoSettings: whole("magentoSettings", () => "all"),
  token: whole("token", byId),
  integration: whole("integration", byId),
  role: whole("role", byId),
  webhook: whole("webhook", byId),
  position: ({ sku, settings }) => settingsOf("skuSettings", sku, settings),
  skuBuying: ({ sku, values }) => settingsOf("skuSettings", sku, values),
  level: ({ sku, location, settings }) => settingsOf("levelSettings", `${location}/${sku}`, settings),
};

function settingsOf(kind: string, name: unknown, value: unknown): Described | undefined {
  return value && JSON.stringify(value) !== "{}" ? { kind, name, value } : undefined;
}

export function isLogged(type: string): boolean {
  return Object.hasOwn(DESCRIPTIONS, type);
}

// Secrets, and the free-form fields where one might have been put. Then Stockyard's own bookkeeping.
const LEFT_OUT = new Set([
  ...["secret", "hash", "consumerKey", "plain", "settings", "metadata", "extensions"],
  ...["revision", "createdAt", "updatedAt", "revokedAt", "withheld"],
]);

const MAX_VALUE_LENGTH = 1500;

/** A URL may have a key in its path, its query or its user part, so only its origin is kept. */
function withoutSecrets(value: unknown): Json | undefined {
  if (value === undefined) return undefined;
  const text = JSON.stringify(value, (field, part) => {
    if (field === "url") return URL.parse(part)?.origin;
    if (field === "expiresAt" && typeof part === "number") return toIso(part);
    if (field === "settings" && typeof part?.url === "string") return { url: part.url };
    return LEFT_OUT.has(field) ? undefined : part;
  });
  return text.length > MAX_VALUE_LENGTH ? undefined : JSON.parse(text);
}

export function subjectOf({ type, before, after }: Written): Subject | undefined {
  const [old, next] = [before, after].map((record) => (record ? DESCRIPTIONS[type]?.(record as Fields) : undefined));
  const described = next ?? old;
  if (!described || digest(old?.value) === digest(next?.value)) return undefined;
  const isRevoked = (after as Fields | undefined)?.revokedAt !== undefined;
  return {
    kind: described.kind,
    name: String(described.name),
    action: !next ? "deleted" : !old ? "created" : isRevoked ? "revoked" : "changed",
    before: withoutSecrets(old?.value),
    after: isRevoked ? undefined : withoutSecrets(next?.value),
  };
}

/** The scope that reads a kind of thing, and so its changes. */
export function scopeToRead(kind: string): string {
  if (kind === "webhook") return "webhooks:read";
  return ["token", "integration", "role"].includes(kind) ? "tokens:read" : "setup:read";
}
