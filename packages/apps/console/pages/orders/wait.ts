import { joined, quantity, time } from "../../parts/format.ts";

/** What an order's line is waiting for. */
export function waitOf({
  dated,
  expectedAt,
  unsupplied,
  rejected,
}: {
  dated?: number;
  expectedAt?: string;
  unsupplied?: number;
  rejected?: number;
}): string {
  return joined([
    !!dated && `${quantity(dated)} on preorder`,
    expectedAt && `Expected ${time(expectedAt)}`,
    !!unsupplied && `${quantity(unsupplied)} with no goods coming`,
    !!rejected && `${quantity(rejected)} to be sent from elsewhere`,
  ]);
}
