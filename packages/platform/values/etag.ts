import * as z from "zod";
import { digest } from "./json.ts";
import { Problem } from "./problem.ts";

// An etag is a hash of the fields that a write can replace. So it needs nothing stored, it notices a change through any
// API, and a record that is deleted and made again cannot pass for the old one, as it could with a counter.

/**
 * Refuses a write that was made from another state than `before`. Call it on the very read that guards the write, so
 * that of two simultaneous writers only one passes.
 */
export type EtagCheck = (before: object | undefined, after: object) => void;

const ETAG_FIELDS = {
  ifMatch: z
    .string()
    .max(64)
    .nullish()
    .describe("The `etag` that you read, or null if it must not exist yet. Otherwise 409 `stale_version`"),
  etag: z.string().max(64).optional().describe("Ignored, so that an answer can be sent back. Use `ifMatch`"),
};

export interface Editable<Form> {
  /** The fields and `ifMatch`. */
  body: z.ZodType<{ form: Form; checkEtag: EtagCheck }>;
  /** An answer's schema, with `etag`. */
  tagged<View extends z.ZodObject>(view: View): z.ZodType<z.output<View>>;
}

/** For a record that people edit. `contentOf` gives what its etag covers, if that is not just `fields`. */
export function editable<Fields extends z.ZodObject, Stored extends object = Record<string, unknown>>(
  fields: Fields,
  contentOf: (record: Stored) => unknown = (record) =>
    Object.keys(fields.shape).map((name) => record[name as keyof Stored]),
): Editable<z.output<Fields>> {
  const etagOf = (record: object): string => digest(contentOf(record as Stored));
  const checkOf =
    (ifMatch: string | null | undefined): EtagCheck =>
    (before, after) => {
      const etag = before ? etagOf(before) : null;
      // A write that changes nothing overwrites no one. It may be the repeat of one whose answer was lost.
      if (ifMatch === undefined || ifMatch === etag || etag === etagOf(after)) return;
      throw new Problem("stale_version", staleness(ifMatch, etag));
    };
  return {
    body: fields.extend(ETAG_FIELDS).transform(({ ifMatch, etag, ...form }) => ({
      form: form as z.output<Fields>,
      checkEtag: checkOf(ifMatch as string | null | undefined),
    })),
    tagged(view) {
      const etag = z.string().describe("Send it as `ifMatch`, and your change cannot overwrite another's");
      const wire: z.ZodType<object> = view.extend({ etag }).meta(view.meta() ?? {});
      return z.codec(wire, z.custom<z.output<typeof view>>(), {
        decode: (record) => record as z.output<typeof view>,
        encode: (record) => ({ ...record, etag: etagOf(record) }),
      });
    },
  };
}

function staleness(ifMatch: string | null, etag: string | null): string {
  if (ifMatch === null) return "It already exists. Read it, and change it from there.";
  if (etag === null) return "It has been deleted since you read it.";
  return "It has been changed since you read it. Read it again, and repeat your change.";
}
