import type { Item, Key } from "./layout.ts";
import type { Write } from "./writes.ts";

/** Stands between a caller and the table. */
export interface Supervisor {
  /** Is told of all that is read, shown or not. */
  saw(key: Key, item: Item | undefined): void;
  /** Whether the caller may see an item. Absent for a caller who may see all. */
  shows?(item: Item): Promise<boolean>;
  /** Throws if the caller may not make these writes. Gives new items to store along with them. */
  review(writes: readonly Write[]): Promise<Item[]>;
}
