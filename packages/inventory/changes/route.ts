import * as z from "zod";
import { settingsPatch } from "#inventory/settings";
import { grants, listOf, paging, type Route, route } from "#platform/http";
import { instant, sameName, text } from "#platform/values";
import { logEntries, NEWEST_CHANGES } from "./log.ts";
import { ACTIONS, type Subject, scopeToRead } from "./rules/subjects.ts";

const value = z.unknown().optional().describe("Without secrets, and absent if it is large");

const entryView = z
  .object({
    id: z.string(),
    at: instant,
    actor: z.string(),
    changes: z.array(
      z.object({ kind: z.string(), name: z.string(), action: z.enum(ACTIONS), before: value, after: value }),
    ),
  })
  .meta({ id: "Change" });

const SETTINGS = new Map<string, z.ZodType>(Object.entries(settingsPatch.shape));

/** The log has settings as they are stored, with quantities in ten-thousandths. */
function inUnits(subject: Subject): Subject {
  return JSON.parse(JSON.stringify(subject), (field, part) =>
    typeof part === "number" ? (SETTINGS.get(field)?.encode(part) ?? part) : part,
  );
}

export const changesRoute: Route = route({
  name: "listChanges",
  method: "GET",
  path: "/v1/changes",
  summary: "List who changed the set-up, newest first. With their scopes to read, also tokens and webhooks",
  scope: "setup:read",
  query: z.strictObject({
    actor: text(400).optional(),
    kind: text(64).optional().describe("Such as location, token or skuSettings"),
    name: text(255).optional(),
    ...paging,
  }),
  response: listOf(entryView),
  handle(shop, { query }) {
    const isShown = ({ kind, name }: Subject): boolean =>
      grants(shop.caller.scopes, scopeToRead(kind)) &&
      kind === (query.kind ?? kind) &&
      sameName(name, query.name ?? name);
    return shop.table.page(NEWEST_CHANGES, query, (item) => {
      const entry = logEntries.read(item);
      if (!entry || entry.actor !== (query.actor ?? entry.actor)) return undefined;
      const changes = entry.changes.filter(isShown).map(inUnits);
      return changes.length > 0 ? { ...entry, changes } : undefined;
    });
  },
});
