import { type FieldError, Problem } from "#apps/client";
import { joined, words } from "../parts/format.ts";
import { type Change, changesOf } from "./merge.ts";
import { dotted, withValue } from "./paths.ts";

/** A record of set-up has an etag that changes with it. */
interface Tagged {
  etag?: string;
}

/** The body that saves a form's values, unless someone else has saved the record since they were read, or made it. */
export function ifUnchanged<Values extends object>(values: Values): Values & { ifMatch: string | null } {
  return { ...values, ifMatch: (values as Tagged).etag ?? null };
}

export function isOvertaken(error: unknown): boolean {
  return error instanceof Problem && error.code === "stale_version";
}

interface Versions {
  /** What the form started from. */
  base: unknown;
  mine: unknown;
  /** What is saved now, if anything is. */
  theirs: unknown;
}

const DELETED =
  "Someone else deleted this while you were editing it. What you typed is still here: save again to make it anew.";

function clashOf({ path, theirs }: Change): FieldError {
  const shown = typeof theirs === "boolean" ? (theirs ? "yes" : "no") : theirs;
  const what =
    typeof shown === "object" ? "changed this too" : shown === undefined ? "emptied this" : `saved “${shown}”`;
  return { path: dotted(path), message: `They ${what}. Saving replaces that with yours.` };
}

/** Puts another person's changes into a form, around what was typed there, and says so. */
export function catchUp(
  { base, mine, theirs }: Versions,
  isShown: (path: string) => boolean,
): { values: unknown; errors: FieldError[] } {
  if (theirs === undefined)
    return { values: withValue(mine, ["etag"], undefined), errors: [{ path: "", message: DELETED }] };
  const changes = changesOf(base, mine, theirs);
  const taken = changes.filter(({ isClash }) => !isClash);
  const names = taken.filter(({ path }) => isShown(dotted(path))).map(({ path }) => words(`${path.at(-1)}`));
  const message = joined(
    [
      "Someone else saved this while you were editing it, so your changes are not saved yet.",
      names.length > 0 && `The form now also has theirs, to: ${names.join(", ")}.`,
      "What you typed is still here. Check it, and save again.",
    ],
    " ",
  );
  return {
    values: taken.reduce((values, change) => withValue(values, change.path, change.theirs), mine),
    errors: [{ path: "", message }, ...changes.filter(({ isClash }) => isClash).map(clashOf)],
  };
}
