import { type Quantity, sum } from "#platform/values";

/** The units of `portions` that come after the first `skip`, up to `quantity` of them. */
export function sliceOf<Portion extends { quantity: Quantity }>(
  portions: readonly Portion[],
  skip: Quantity,
  quantity: Quantity,
): Portion[] {
  let end = 0;
  return portions.flatMap((portion) => {
    const start = end;
    end += portion.quantity;
    const within = Math.min(end, skip + quantity) - Math.max(start, skip);
    return within > 0 ? [{ ...portion, quantity: within }] : [];
  });
}

/** Portions that are alike, of which there is at least one, as a single portion. */
export function asOne<Portion extends { quantity: Quantity }>(alike: readonly Portion[]): Portion {
  return { ...(alike[0] as Portion), quantity: sum(alike, ({ quantity }) => quantity) };
}
