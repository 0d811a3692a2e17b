import { areAlike, detailsOf, type Lot, type LotDetails } from "#inventory/books/rules";
import { digest, type Instant, type Quantity, withPatch } from "#platform/values";

/** `null` takes a detail away. Extensions are patched one by one, in the same way. */
export type LotPatch = { [Name in keyof LotDetails]?: LotDetails[Name] | null } & { quantity?: Quantity };

function withExtensions(patch: LotPatch, before: Lot["extensions"]): LotPatch {
  if (!patch.extensions) return patch;
  const extensions = withPatch<Record<string, unknown>>(before, patch.extensions);
  return { ...patch, extensions: Object.keys(extensions).length > 0 ? extensions : null };
}

export function createdLot(key: string, fields: LotPatch, now: Instant): Lot {
  return {
    quantity: 0,
    receivedAt: now,
    ...withPatch<Partial<Lot>>(undefined, withExtensions(fields, undefined)),
    key,
    version: 1,
    createdAt: now,
    updatedAt: now,
  };
}

/** The very same lot if the patch changes nothing. */
export function patchedLot(lot: Lot, patch: LotPatch, now: Instant): Lot {
  const patched = {
    receivedAt: lot.receivedAt,
    ...withPatch<Partial<Lot>>(lot, withExtensions(patch, lot.extensions)),
    // A lot that is no longer defective loses the reason too.
    ...((patch.defective === null || patch.defective === false) && { condition: undefined }),
  } as Lot;
  return digest(patched) === digest(lot) ? lot : { ...patched, version: lot.version + 1, updatedAt: now };
}

/** Both lots after units move to another storage location. They join an identical lot there, or else become `key`. */
export function movedUnits(
  lots: readonly Lot[],
  { from, quantity, storageLocation, key }: { from: Lot; quantity: Quantity; storageLocation: string; key: string },
  now: Instant,
): { from: Lot; to: Lot } {
  const details = { ...detailsOf(from), storageLocation };
  const twin = lots.find((lot) => lot.key !== from.key && areAlike(detailsOf(lot), details));
  return {
    from: patchedLot(from, { quantity: from.quantity - quantity }, now),
    to: twin
      ? patchedLot(twin, { quantity: twin.quantity + quantity }, now)
      : createdLot(key, { ...details, quantity }, now),
  };
}
