import type { Written } from "#inventory/changes";
import type { Edit } from "#inventory/network/rules";
import { grants } from "#platform/http";
import type { PluginChoice } from "#platform/plugins";
import type { Shop } from "#platform/shop";
import { digest, fieldError, refuseIfAny } from "#platform/values";

interface Chosen {
  kind: string;
  path: string[];
  choice: PluginChoice;
}

function choicesOf(type: string, data: unknown): Chosen[] {
  if (data === undefined) return [];
  if (type === "distanceProvider") return [{ kind: type, path: ["id"], choice: data as PluginChoice }];
  if (type !== "networkEntry") return [];
  const { kind, value } = data as Edit;
  if (kind === "location" && value?.provider)
    return [{ kind: "locationProvider", path: ["provider"], choice: value.provider }];
  if (kind !== "stock" || !value?.algorithm) return [];
  const nested = (value.algorithm.settings as { distanceProvider?: PluginChoice } | undefined)?.distanceProvider;
  return [
    { kind: "routingAlgorithm", path: ["algorithm"], choice: value.algorithm },
    ...(nested
      ? [{ kind: "distanceProvider", path: ["algorithm", "settings", "distanceProvider"], choice: nested }]
      : []),
  ];
}

/** No one may have data sent out that they could not read. A choice that stays as it was is not theirs. */
export function refuseOutflow(shop: Shop, { type, before, after }: Written): void {
  const kept = choicesOf(type, before).map(digest);
  for (const { kind, path, choice } of choicesOf(type, after).filter((one) => !kept.includes(digest(one)))) {
    const { plugin, settings } = shop.plugins.choose(kind, choice, path);
    const lacking = (plugin.reveals?.(settings) ?? []).filter((scope) => !grants(shop.caller.scopes, scope));
    const errors = lacking.map((scope) => fieldError(path, `It sends out data that needs the scope ${scope}`));
    refuseIfAny("forbidden", errors);
  }
}
