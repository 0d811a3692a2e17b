import { randomBytes, randomUUID } from "node:crypto";
import { commit, type Outcome } from "#platform/commands";
import type { Shop } from "#platform/shop";
import { found } from "#platform/values";
import { claimId } from "../actors.ts";
import { refuseBeyondCaller, rightsFrom } from "../limits.ts";
import type { TokenRequest } from "../tokens.ts";
import { encrypt } from "./encryption.ts";
import { type Integration, integrations, type Secrets, signers } from "./records.ts";

/** 32 letters and digits, as Magento's are: some connectors' forms take nothing else. */
function newCredential(): string {
  return randomBytes(16).toString("hex");
}

/** The secrets are in the first answer only. */
export async function createIntegration(
  shop: Shop,
  request: TokenRequest,
): Promise<Outcome<Integration & Partial<Secrets>>> {
  const { id = randomUUID(), name } = request;
  const consumerKey = newCredential();
  const secrets = { consumerSecret: newCredential(), accessToken: newCredential(), accessTokenSecret: newCredential() };
  const encryptedSecrets = await encrypt(shop, JSON.stringify(secrets), consumerKey);
  const outcome = await commit(shop, { kind: "integration", id, content: request }, async (shop) => {
    const common = { id, consumerKey, ...rightsFrom(shop, request) };
    const integration = { ...common, revision: 0, name, createdAt: shop.now() };
    const records = [integrations.item(integration), signers.item({ ...common, encryptedSecrets })];
    return { result: integration, records, writes: [await claimId(shop, "integration", id)] };
  });
  return outcome.repeated ? outcome : { ...outcome, result: { ...outcome.result, ...secrets } };
}

export async function getIntegration(shop: Shop, id: string): Promise<Integration> {
  return found(await integrations.load(shop.table, { id }), `integration "${id}"`);
}

/** The secrets go. The record stays, because ledger entries name it as their actor. */
export function revokeIntegration(shop: Shop, id: string): Promise<void> {
  return shop.table.retrying(async () => {
    const before = await getIntegration(shop, id);
    refuseBeyondCaller(shop, before);
    if (before.revokedAt !== undefined) return;
    const after = { ...before, revision: before.revision + 1, revokedAt: shop.now() };
    await shop.table.write([integrations.save(after, before), { delete: signers.key(before) }]);
  });
}
