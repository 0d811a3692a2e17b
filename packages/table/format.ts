import { Problem } from "#values";
import type { Item } from "./layout.ts";
import { defineRecord } from "./record.ts";
import type { Table } from "./table.ts";

/** Raise it, with a migration, for any change that older code would misread. */
export const FORMAT_VERSION = 1;

const formats = defineRecord<object, { version: number }>({
  type: "format",
  key: () => ({ pk: "FORMAT", sk: "FORMAT" }),
});

function refuseNewer(item: Item | undefined): void {
  const version = formats.read(item)?.version ?? FORMAT_VERSION;
  if (version > FORMAT_VERSION) {
    const detail = `The table has format ${version}, and this release reads up to ${FORMAT_VERSION}. Upgrade Stockyard.`;
    throw new Problem("unsupported_format", detail);
  }
}

/** A view of the table that refuses data written by a newer release. */
export function inKnownFormat(table: Table): Table {
  return table.provided(formats.key({}), refuseNewer);
}

/** Marks a new table. */
export async function recordFormat(table: Table): Promise<void> {
  await table.writeUnlessOutdated(formats.save({ version: FORMAT_VERSION }));
}
