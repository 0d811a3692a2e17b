import { randomUUID } from "node:crypto";
import * as z from "zod";
import type { Route } from "#http";
import { editGroups, type Group, type GroupDraft, getGroup, listGroups } from "#inventory";
import type { Shop } from "#shop";
import { code, found, instant, sku, toIso } from "#values";
import { expectVersion, type Meta, metaOf, notesOn, noting } from "../rules/meta.ts";
import { endpoint } from "../wire/endpoint.ts";
import { answersTo, everyPage, pageAfter, searching } from "../wire/lists.ts";
import { channelCode } from "./channels.ts";

interface Notes {
  /** The core counts these as changes of the group. To the vendor's clients, they are not. */
  allocationEdits: number;
}

function groupMeta(group: Group): Meta {
  return metaOf(group.id, { ...group, revision: group.revision - (notesOn<Notes>(group).allocationEdits ?? 0) });
}

export function withAllocations(group: Group, allocations: GroupDraft["allocations"]): GroupDraft {
  const allocationEdits = (notesOn<Notes>(group).allocationEdits ?? 0) + 1;
  return { ...group, allocations, ...noting<Notes>(group, { allocationEdits }) };
}

function view(group: Group): object {
  const { channel, active, from, until } = group;
  const [start, end] = [from, until].map((at) => (at === undefined ? undefined : toIso(at)));
  const activePeriod = (start ?? end) && { start, end };
  return { ...groupMeta(group), channelRef: channel, active, activePeriod, tenantArticleIds: [group.sku] };
}

export interface GroupParams {
  channel: string;
  group: string;
}

/** What could not be a code names no group, and is not looked up. */
export function groupId(id: string): string {
  return found(code.safeParse(id).data, `group "${id}"`);
}

export async function loadGroup(shop: Shop, { channel, group }: GroupParams): Promise<Group> {
  return getGroup(shop, { channel: await channelCode(shop, channel), id: groupId(group) });
}

/** Changes a group that exists, and gives it as it is afterwards. */
export async function changeGroup(
  shop: Shop,
  { channel, group }: GroupParams,
  edit: (before: Group) => GroupDraft | undefined,
): Promise<Group> {
  const [change] = await editGroups(shop, { channel, ids: [groupId(group)] }, ([before]) => [
    edit(found(before, `group "${group}"`)),
  ]);
  return (change?.after ?? change?.before) as Group;
}

const state = z.object({
  active: z.boolean(),
  activePeriod: z
    .object({ start: instant.nullish(), end: instant.nullish() })
    .refine(({ start, end }) => (start ?? -Infinity) < (end ?? Infinity), "Must end after it starts")
    .nullish(),
});

function stateOf({ active, activePeriod }: z.output<typeof state>): Pick<Group, "active" | "from" | "until"> {
  return { active, from: activePeriod?.start ?? undefined, until: activePeriod?.end ?? undefined };
}

export const groupRoutes: Route[] = [
  endpoint("POST /availabilitychannels/{channel}/groups", {
    scope: "inventory:write",
    body: state.extend({ tenantArticleIds: z.array(sku).length(1, "Must name exactly one article") }),
    async handle(shop, { params: { channel }, body }) {
      const draft = { sku: String(body.tenantArticleIds[0]), ...stateOf(body), allocations: [] };
      const [change] = await editGroups(shop, { channel, ids: [randomUUID()] }, () => [draft]);
      return view(change?.after as Group);
    },
  }),
  endpoint("GET /availabilitychannels/{channel}/groups", {
    scope: "inventory:read",
    query: searching,
    async handle(shop, { params, query }) {
      const all = await everyPage((page) => listGroups(shop, params.channel, page));
      const groups = all.filter((group) => answersTo(query, group.sku));
      return { groups: pageAfter(groups, ({ id }) => id, query).map(view), total: groups.length };
    },
  }),
  endpoint("GET /availabilitychannels/{channel}/groups/{group}", {
    scope: "inventory:read",
    handle: async (shop, { params }) => view(await loadGroup(shop, params)),
  }),
  endpoint("PUT /availabilitychannels/{channel}/groups/{group}", {
    scope: "inventory:write",
    body: state.extend({ version: z.int() }),
    handle: (shop, { params, body }) =>
      changeGroup(shop, params, (before) => {
        expectVersion(groupMeta(before), body.version);
        return { ...before, ...stateOf(body) };
      }).then(view),
  }),
  endpoint("DELETE /availabilitychannels/{channel}/groups/{group}", {
    scope: "inventory:write",
    handle: (shop, { params }) => changeGroup(shop, params, () => undefined),
  }),
];
