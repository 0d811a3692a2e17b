import { grants } from "#platform/http";
import type { Announcer, Shop } from "#platform/shop";
import { fieldError, Problem, refuseIfAny } from "#platform/values";
import type { Delivery } from "./records.ts";

/** By event type, the scope that reads what it carries. */
export type EventScopes = ReadonlyMap<string, string>;

export function eventScopesOf(announcers: readonly Announcer[]): EventScopes {
  return new Map(
    announcers.flatMap(({ eventTypes, scope = "inventory:read" }) => eventTypes.map((type) => [type, scope])),
  );
}

export function unreadableEvents({ caller }: Shop, scopes: EventScopes): string[] {
  return [...scopes].flatMap(([type, scope]) => (grants(caller.scopes, scope) ? [] : type));
}

/** No one may have events sent out that they could not read. "All" is those that they can, named if it is not all. */
export function readableEvents({ caller }: Shop, scopes: EventScopes, asked?: string[]): string[] | undefined {
  const mayRead = (type: string): boolean => grants(caller.scopes, scopes.get(type) ?? "");
  const errors = asked?.flatMap((type, at) =>
    mayRead(type) ? [] : fieldError(["events", at], `${type} needs the scope ${scopes.get(type)}`),
  );
  refuseIfAny("forbidden", errors ?? []);
  const readable = [...scopes.keys()].filter(mayRead);
  if (readable.length === 0) {
    throw new Problem("forbidden", `A webhook needs one of the scopes ${[...new Set(scopes.values())].join(", ")}.`);
  }
  return asked ?? (readable.length < scopes.size ? readable : undefined);
}

/** A vendor's event has no scope here, and says only that something changed. */
export function shownDelivery({ caller }: Shop, scopes: EventScopes, delivery: Delivery): Delivery {
  const scope = scopes.get(delivery.type);
  return scope === undefined || grants(caller.scopes, scope) ? delivery : { ...delivery, data: null };
}
