import { digest, isAmong, type Reach } from "#platform/values";

type Fields = Record<string, unknown>;

function isFields(value: unknown): value is Fields {
  return typeof value === "object" && value !== null && Object.getPrototypeOf(value) === Object.prototype;
}

/** What is in these is the user's own, even if it is called `location`. */
const USERS_OWN = new Set(["metadata", "properties", "customAttributes", "columns", "options", "payload"]);

/** An order has parts at several locations. A caller who is limited to some is shown only those. */
export function ownParts<T>(value: T, { locations }: Reach): T {
  if (!locations) return value;
  const isElsewhere = (part: unknown, field: string): boolean => {
    const code = field === "waitingAt" ? part : isFields(part) && part.location;
    return typeof code === "string" && !isAmong(locations, code);
  };
  const visit = (part: unknown, field: string): unknown => {
    if (USERS_OWN.has(field)) return part;
    if (Array.isArray(part)) return part.filter((one) => !isElsewhere(one, field)).map((one) => visit(one, field));
    return isFields(part)
      ? Object.fromEntries(Object.entries(part).map(([name, one]) => [name, visit(one, name)]))
      : part;
  };
  return visit(value, "") as T;
}

/**
 * By area, the fields that hold people's details or someone's own words. A command's answer tells any caller the state
 * and figures of what it changed, but these only to one that may read the area or sent them itself.
 */
export const PRIVATE_FIELDS: Readonly<Record<string, readonly string[]>> = {
  orders: [
    ...["recipient", "destination", "shipping", "tracking", "metadata", "note"],
    ...["description", "address", "latitude", "longitude"],
  ],
  inventory: ["metadata", "note", "supplier", "reference", "properties", "customAttributes"],
  setup: ["metadata", "contact", "customAttributes"],
  billing: ["metadata"],
  jobs: ["payload", "message"],
};

/** Stands for one field with one value, wherever it is. */
function markOf(field: string, value: unknown): string {
  return digest([field, value]);
}

/** `value` without those of `fields` that `isKept` rejects. */
export function withholding<T>(value: T, fields: readonly string[], isKept: (mark: string) => boolean): T {
  const visit = (part: unknown): unknown => {
    if (Array.isArray(part)) return part.map(visit);
    if (!isFields(part)) return part;
    const kept = Object.entries(part).flatMap(([name, one]) => {
      if (!fields.includes(name)) return [[name, visit(one)]];
      return one === undefined || one === null || isKept(markOf(name, one)) ? [[name, one]] : [];
    });
    return Object.fromEntries(kept);
  };
  return visit(value) as T;
}

export function marksIn(value: unknown, fields: readonly string[]): Set<string> {
  const marks = new Set<string>();
  withholding(value, fields, (mark) => Boolean(marks.add(mark)));
  return marks;
}
