import type * as z from "zod";
// Imported directly, because reaching it through `z.core` would put all of zod and its locales into each bundle.
import { toDotPath } from "zod/v4/core";
import type { ProblemDocument } from "./problem-document.ts";

/** Every way in which Stockyard says no. The codes are a promise to callers; `docs/api.md` explains each. */
export const PROBLEMS = {
  unreadable: { status: 400, title: "The request cannot be read" },
  unauthenticated: { status: 401, title: "A valid token is required" },
  forbidden: { status: 403, title: "The token may not do this" },
  not_found: { status: 404, title: "Not found" },
  method_not_allowed: { status: 405, title: "The route does not take this method" },
  id_reused: { status: 409, title: "The id belongs to another command" },
  in_use: { status: 409, title: "Still in use" },
  insufficient_stock: { status: 409, title: "Not enough stock" },
  exceeds_order: { status: 409, title: "More than the order has left" },
  hold_expired: { status: 409, title: "The hold has expired" },
  hold_cancelled: { status: 409, title: "The hold was cancelled" },
  duplicate_job: { status: 409, title: "A job with this fingerprint exists" },
  lease_lost: { status: 409, title: "The lease is no longer yours" },
  barcode_taken: { status: 409, title: "The barcode names another SKU" },
  stale_version: { status: 409, title: "It has changed since that version" },
  wrong_state: { status: 409, title: "Not possible in the present state" },
  too_large: { status: 413, title: "Too large" },
  invalid: { status: 422, title: "The request is invalid" },
  quantity_rule: { status: 422, title: "A quantity breaks a rule" },
  internal: { status: 500, title: "Something went wrong on our side" },
  busy: { status: 503, title: "Try again" },
  unsupported_format: { status: 503, title: "The table's format is not supported" },
} as const satisfies Record<string, { status: number; title: string }>;

export type ProblemCode = keyof typeof PROBLEMS;
export type Path = readonly PropertyKey[];

export interface FieldError {
  path: string;
  message: string;
  /** Facts for a program to act on, such as `sku` or `salable`, in their wire form. */
  [fact: string]: unknown;
}

const MAX_ERRORS = 100;

/** A refusal that the caller can act on. Any other error is ours. */
export class Problem extends Error {
  override readonly name = "Problem";
  readonly code: ProblemCode;
  readonly errors: FieldError[];

  constructor(code: ProblemCode, detail: string, errors: FieldError[] = []) {
    super(detail);
    this.code = code;
    this.errors = errors.slice(0, MAX_ERRORS);
  }

  get status(): number {
    return PROBLEMS[this.code].status;
  }

  toDocument(): ProblemDocument {
    const { code, errors, message: detail } = this;
    return { type: `urn:stockyard:problem:${code}`, ...PROBLEMS[code], code, detail, ...(errors[0] && { errors }) };
  }
}

export function fieldError(path: Path, message: string, facts: Record<string, unknown> = {}): FieldError {
  return { path: toDotPath(path), message, ...facts };
}

/** Throws if there is any error. The detail quotes the first, so that a log line alone names the cause. */
export function refuseIfAny(code: ProblemCode, errors: FieldError[]): void {
  if (errors.length > 0) throw refusal(code, errors);
}

function refusal(code: ProblemCode, errors: FieldError[]): Problem {
  const first = errors[0]?.path ? `${errors[0].path}: ${errors[0].message}` : errors[0]?.message;
  return new Problem(code, errors.length > 1 ? `${first} (and ${errors.length - 1} more)` : `${first}`, errors);
}

export function invalid(path: Path, message: string): Problem {
  return refusal("invalid", [fieldError(path, message)]);
}

export function found<T>(value: T | undefined, what: string): T {
  if (value === undefined) throw new Problem("not_found", `There is no ${what}.`);
  return value;
}

/** Parses `value`, which sits at `at` in the caller's request, or refuses it field by field. */
export function validate<T>(schema: z.ZodType<T>, value: unknown, at: Path = []): T {
  const parsed = schema.safeParse(value, { error: wording });
  if (parsed.success) return parsed.data;
  const errors = parsed.error.issues.flatMap((issue) =>
    issue.code === "unrecognized_keys"
      ? issue.keys.map((key) => fieldError([...at, ...issue.path, key], "Unknown field"))
      : [fieldError([...at, ...issue.path], issue.message)],
  );
  throw refusal("invalid", errors);
}

function wording(issue: z.core.$ZodRawIssue): string | undefined {
  return issue.code === "invalid_type" && issue.input === undefined ? "Required" : undefined;
}
