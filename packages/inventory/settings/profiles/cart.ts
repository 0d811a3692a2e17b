import { referenced, type Seller } from "#inventory/network/rules";
import type { Shop } from "#platform/shop";
import { fieldError, refuseIfAny } from "#platform/values";
import { type CartLine, reviewLines, type Verdict } from "../rules/cart.ts";
import { loadProfiles, namesSeller } from "./read.ts";

export interface Cart<Line extends CartLine> extends Seller {
  lines: readonly Line[];
  /** Refuses a breach, as an order would, instead of reporting it. */
  enforce?: boolean;
}

/** The lines that stay in a cart, each with what its SKU's profile says of it. */
export async function reviewCart<Line extends CartLine>(shop: Shop, cart: Cart<Line>): Promise<(Line & Verdict)[]> {
  const { stock, channel, destination, lines, enforce } = cart;
  const profileOf = await loadProfiles(
    shop,
    { stock, channel, destination, skus: lines.map(({ sku }) => sku) },
    referenced,
  );
  // A quote may be for SKUs that Stockyard does not stock. For those, the default "whole units only" would be a guess.
  const leadsToOrder = enforce || namesSeller(cart);
  const reviewed = reviewLines(lines, (sku) => {
    const { settings, isAssumed } = profileOf(sku);
    return isAssumed && !leadsToOrder ? undefined : settings;
  });
  if (enforce) {
    const errors = reviewed.flatMap(({ index, sku, breach }) =>
      breach ? [fieldError(["lines", index, "quantity"], breach.message, { sku, ...breach })] : [],
    );
    refuseIfAny("quantity_rule", errors);
  }
  return reviewed;
}
