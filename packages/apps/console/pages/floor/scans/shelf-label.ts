// A label says that it is a shelf's, so it works for a token that may not look shelves up.
const PREFIX = "BIN-";

/** Code 128 has only ASCII. A shelf's code cannot hold a %, so the escapes are never mistaken. */
export function labelOf(shelf: string): string {
  return PREFIX + shelf.replace(/[^ -~]+/g, encodeURIComponent);
}

export function shelfOn(label: string): string | undefined {
  if (!label.toUpperCase().startsWith(PREFIX)) return undefined;
  try {
    return decodeURIComponent(label.slice(PREFIX.length));
  } catch {
    return undefined;
  }
}
