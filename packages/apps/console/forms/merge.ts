import { type Path, valueAt } from "./paths.ts";

export interface Change {
  path: Path;
  theirs: unknown;
  /** Both changed it, and the merge has mine. */
  isClash: boolean;
}

function isObject(value: unknown): value is Record<string, unknown> {
  return typeof value === "object" && value !== null && !Array.isArray(value);
}

function isSame(a: unknown, b: unknown): boolean {
  const sorted = (_: string, value: unknown): unknown =>
    isObject(value) ? Object.fromEntries(Object.entries(value).sort(([x], [y]) => (x < y ? -1 : 1))) : value;
  return JSON.stringify(a ?? null, sorted) === JSON.stringify(b ?? null, sorted);
}

/**
 * What they changed since `base`, and I have not changed alike. A list counts as one value, since its items have no
 * identity. So does a choice of plugin, whose settings mean nothing to another.
 */
export function changesOf(base: unknown, mine: unknown, theirs: unknown, path: Path = []): Change[] {
  if (isSame(base, theirs) || isSame(mine, theirs)) return [];
  const all = [base ?? {}, mine ?? {}, theirs ?? {}];
  if (!all.every(isObject) || (path.length > 0 && all.some((one) => "id" in one)))
    return [{ path, theirs, isClash: !isSame(base, mine) }];
  return [...new Set(all.flatMap(Object.keys))].flatMap((name) => {
    const [before, own, other] = all.map((one) => valueAt(one, [name]));
    return changesOf(before, own, other, [...path, name]);
  });
}
