import { digest } from "#values";
import { type Book, type Context, levelIn, withLevel } from "./book.ts";
import type { MovementOf } from "./movement.ts";
import { patched } from "./settings.ts";

export function amend(book: Book, movement: MovementOf<"amend">, context: Context): Book {
  const level = levelIn(book, movement.location);
  const { location, inStock = level.inStock } = movement;
  const settings = patched(level.settings, movement.settings ?? {});
  const isSame = inStock === level.inStock && digest(settings) === digest(level.settings);
  return isSame ? book : withLevel(book, { location, inStock, settings }, context);
}
