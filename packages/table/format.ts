import { Problem } from "#values";
import type { Key } from "./layout.ts";
import { defineRecord } from "./record.ts";
import type { Table } from "./table.ts";

/** Raise it, with a migration, for any change that older code would misread. */
export const FORMAT_VERSION = 1;

interface Format {
  version: number;
  /** From the start of a restore until it has succeeded. */
  restoring?: true;
}

const formats = defineRecord<object, Format>({ type: "format", key: () => ({ pk: "FORMAT", sk: "FORMAT" }) });

export const FORMAT_KEY: Key = formats.key({});

function refuseNewer(format: Format | undefined): void {
  if (format && format.version > FORMAT_VERSION) {
    const detail = `The table has format ${format.version}, and this release reads up to ${FORMAT_VERSION}. Upgrade Stockyard.`;
    throw new Problem("unsupported_format", detail);
  }
}

/** A view of the table that refuses data written by a newer release, and data that is only half restored. */
export function inKnownFormat(table: Table): Table {
  return table.provided(FORMAT_KEY, (item) => {
    const format = formats.read(item);
    refuseNewer(format);
    if (format?.restoring) {
      throw new Problem("busy", "The shop is being restored from a backup. If that was cut off, run it again.");
    }
  });
}

/** Marks a new table. */
export async function recordFormat(table: Table): Promise<void> {
  await table.writeUnlessOutdated(formats.save({ version: FORMAT_VERSION }));
}

/** Refuses a newer format too. */
export async function isBeingRestored(table: Table): Promise<boolean> {
  const format = await formats.load(table, {});
  refuseNewer(format);
  return format?.restoring === true;
}

/** Every request reads the format, so this closes the shop at once, and opens it again. */
export function setFormat(table: Table, format: Format): Promise<void> {
  return table.retrying(() => table.write([{ put: formats.item(format) }]));
}
