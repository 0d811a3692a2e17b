import type { Shop } from "#platform/shop";
import { isNew, type Write } from "#platform/table";
import { fieldError, fold, invalid, Problem, sameName } from "#platform/values";
import { INTEGRATIONS, TOKENS } from "./records.ts";

// The ledger and the log of changes name an actor by a token's id, or by one of these. No one may take another's name.

const RESERVED = /^(system$|anonymous$|integration:|person:|sqs:)/;

/** Stockyard itself, a shopper, a person or a sender of messages. */
export function hasNoToken(actor: string): boolean {
  return RESERVED.test(actor) && !actor.startsWith(actorOfIntegration(""));
}

export function actorOfIntegration(id: string): string {
  return `integration:${id}`;
}

/** Refuses an id that would pass for someone else's. Gives the write that keeps a token and an integration from racing for it. */
export async function claimId(shop: Shop, kind: "token" | "integration", id: string): Promise<Write> {
  if (kind === "token" && RESERVED.test(fold(id))) {
    throw invalid(["id"], "Must not be system or anonymous, nor start with integration:, person: or sqs:");
  }
  const all = await Promise.all([TOKENS, INTEGRATIONS].map((partition) => shop.table.all({ partition })));
  // An earlier release let a token have any id.
  const holder = all.flat().find(({ sk }) => sameName(sk, id) || sameName(sk, actorOfIntegration(id)));
  if (holder) {
    const message = `There is already a token or an integration "${holder.sk}".`;
    throw new Problem("id_reused", message, [fieldError(["id"], "Taken")]);
  }
  return { check: { pk: kind === "token" ? INTEGRATIONS : TOKENS, sk: id }, when: isNew };
}
