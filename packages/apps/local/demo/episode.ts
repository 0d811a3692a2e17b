export interface DemoShop {
  /** A text is sent as it is, and anything else as JSON. A refusal throws. */
  call<Result>(method: string, url: string, body?: object | string): Promise<Result>;
  /** A `POST`, under a new command id unless the body has one. */
  command<Result>(url: string, body?: object): Promise<Result>;
  /** A time that is so many days from the real present. */
  inDays(days: number): string;
}

/** Something that happened in the demo shop. */
export interface Episode {
  daysAgo: number;
  play(shop: DemoShop): Promise<unknown>;
}

export function ago(daysAgo: number, play: Episode["play"]): Episode {
  return { daysAgo, play };
}

export interface Line {
  sku: string;
  quantity: number;
}

export function linesOf(quantities: Record<string, number>): Line[] {
  return Object.entries(quantities).map(([sku, quantity]) => ({ sku, quantity }));
}
