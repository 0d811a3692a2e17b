import type { Change } from "#platform/table";
import type { Instant, Json } from "#platform/values";

/** Something that happened, as the outside world is told of it. */
export interface ShopEvent {
  type: string;
  /** The same each time the same change is read from the stream. With the type, it identifies the event. */
  source: (string | number)[];
  /** Absent when the record does not say. */
  at?: Instant;
  /** In its wire form. */
  data: Json;
  /** A vendor's event, which a webhook for all events does not get. */
  onlyIfNamed?: true;
}

/** Reads events off the changes to one type of item. */
export interface Announcer {
  itemType: string;
  eventTypes: readonly string[];
  /** The scope that reads what its events carry; `inventory:read` by default. */
  scope?: string;
  eventsOf(change: Change): ShopEvent[];
}
