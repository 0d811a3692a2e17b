import { fromRaw, type RawItem, type Table } from "#platform/table";

/** What a deployment writes by itself, by type of item. */
const FROM_SET_UP: Record<string, (data: Record<string, unknown>) => boolean> = {
  format: () => true,
  epoch: () => true,
  network: () => true,
  networkEntry: ({ revision, kind }) => revision === 1 || kind === "levelPlugins",
  token: ({ id }) => id === "admin",
  credential: ({ id }) => id === "admin",
  change: ({ actor }) => actor === "system",
  lastUse: ({ actor }) => actor === "admin",
  queue: ({ builtIn }) => builtIn === true,
  job: ({ queue }) => queue === "system",
};

function isFromSetUp(item: RawItem): boolean {
  return FROM_SET_UP[item.type?.S ?? ""]?.(Object(fromRaw(item).data)) ?? false;
}

export async function hasData(table: Table): Promise<boolean> {
  for await (const page of table.raw.pages()) if (!page.every(isFromSetUp)) return true;
  return false;
}
