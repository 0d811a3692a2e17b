import type { Span } from "./usage-type.ts";
import { clipped, type Window } from "./window.ts";

/** `span` taken out of `windows`, which are apart and in order. Gives the parts of it that were in them. */
function takeOut(windows: Window[], span: Span): Span[] {
  let [first, beyond] = [0, windows.length];
  while (first < beyond) {
    const middle = (first + beyond) >> 1;
    if ((windows[middle] as Window).to <= span.from) first = middle + 1;
    else beyond = middle;
  }
  let end = first;
  while ((windows[end]?.from ?? Infinity) < span.to) end++;
  const met = windows.slice(first, end);
  const rests = met.flatMap((window) => [
    clipped(window, { from: -Infinity, to: span.from }) ?? [],
    clipped(window, { from: span.to, to: Infinity }) ?? [],
  ]);
  windows.splice(first, met.length, ...rests.flat());
  return met.flatMap((window) => clipped(span, window) ?? []);
}

/**
 * What to lay over a gauge so that it is as if `voided` had never been recorded: where no `later` record hides it, the
 * level of the newest of the `earlier` ones, or else 0. `earlier` has the newest first.
 */
export function uncovered(voided: Window, { later, earlier }: Record<"later" | "earlier", readonly Span[]>): Span[] {
  const showing = [{ from: voided.from, to: voided.to }];
  for (const span of later) takeOut(showing, span);
  const restored = earlier.flatMap((span) => takeOut(showing, span));
  return [...restored, ...showing.map((window) => ({ ...window, quantity: 0 }))].sort((a, b) => a.from - b.from);
}
