import { invalid } from "#values";
import { actionOf, type ImportOptions } from "./options.ts";
import { type Cell, columnLetters, isBlank, quoted, type SheetRow } from "./sheet.ts";

export const FIELDS = ["location", "sku", "status", "quantity"] as const;
export type Field = (typeof FIELDS)[number];

/** How many filled rows may stand above the header, with the header itself. */
export const HEADER_ROWS = 50;

/** Magento's name comes first. A vague name is taken only where no column has a clear one. */
export const COLUMN_NAMES: Record<Field, { clear: string[]; vague: string[] }> = {
  location: {
    clear: ["source_code", "source", "location", "location_code", "warehouse", "warehouse_code"],
    vague: [
      "location_id",
      "facility",
      "store",
      "site",
      "branch",
      "lager",
      "lagerort",
      "almacén",
      "entrepôt",
      "depósito",
    ],
  },
  sku: {
    clear: ["sku", "product_sku", "variant_sku", "item_sku"],
    vague: [
      "item",
      "item_code",
      "item_number",
      "item_no",
      "product_code",
      "stock_code",
      "part_number",
      "article",
      "article_number",
      "artikelnummer",
      "referencia",
      "référence",
    ],
  },
  status: {
    clear: ["status", "is_in_stock", "stock_status"],
    vague: ["in_stock"],
  },
  quantity: {
    clear: ["quantity", "qty", "on_hand", "quantity_on_hand", "qty_on_hand", "stock_quantity", "stock_qty"],
    vague: ["stock", "stock_level", "count", "units", "menge", "bestand", "cantidad", "quantité", "quantidade"],
  },
};

export interface Column {
  index: number;
  /** As the file spells it. */
  name: string;
}

export interface Header {
  row: number;
  width: number;
  columns: Partial<Record<Field, Column>>;
}

/** Without case, accents, spacing and punctuation. */
export function bare(name: string): string {
  return name
    .normalize("NFKD")
    .toLowerCase()
    .replace(/[^\p{L}\p{N}]/gu, "");
}

function columnsFor(field: Field, { cells }: SheetRow, options: ImportOptions): Column[] {
  const named = options[`${field}Column`];
  const { clear, vague } = COLUMN_NAMES[field];
  const tiers = named === undefined ? [clear, vague] : [[named]];
  const columns = cells.flatMap((name, index) =>
    typeof name === "string" && bare(name) ? [{ index, name: name.trim() }] : [],
  );
  const matches = tiers
    .map((names) => new Set(names.map(bare)))
    .map((names) => columns.filter(({ name }) => names.has(bare(name))));
  return matches.find((found) => found.length > 0) ?? [];
}

/** The first of the rows that name the most fields, and how many that is. */
export function likeliestHeader(rows: readonly SheetRow[], options: ImportOptions): { row?: SheetRow; fields: number } {
  const scores = rows.map((row) => FIELDS.filter((field) => columnsFor(field, row, options).length > 0).length);
  const fields = Math.max(0, ...scores);
  return { row: fields > 0 ? rows[scores.indexOf(fields)] : undefined, fields };
}

/** Finds the header among a file's first rows, or says what it lacks. */
export function findHeader(rows: readonly SheetRow[], options: ImportOptions, otherSheets: string[] = []): Header {
  const { row } = likeliestHeader(rows, options);
  if (!row) {
    const seen = rows[0] ? `It starts with ${namesIn(rows[0])}` : "It is empty";
    const others = otherSheets[0]
      ? `. The option sheet can choose ${otherSheets.slice(0, 12).map(quoted).join(", ")}`
      : "";
    throw invalid(["header"], `The file needs a header such as source_code,sku,status,quantity. ${seen}${others}`);
  }
  const columns = Object.fromEntries(FIELDS.map((field) => [field, columnOf(field, row, options)]));
  return { row: row.number, width: row.cells.length, columns };
}

function columnOf(field: Field, row: SheetRow, options: ImportOptions): Column | undefined {
  if (actionOf(options) === "delete" && (field === "status" || field === "quantity")) return undefined;
  const option = `${field}Column` as const;
  const [column, rival] = columnsFor(field, row, options);
  const path = ["header", field];
  if (column && rival) {
    const [first, second] = [column, rival].map(({ index, name }) => `${columnLetters(index)} (${quoted(name)})`);
    const remedy = bare(column.name) === bare(rival.name) ? "Rename or remove one" : `Name one in the option ${option}`;
    throw invalid(path, `Row ${row.number}: columns ${first} and ${second} could each be the ${field}. ${remedy}`);
  }
  const isOptional = field === "status" || (field === "location" && options.location !== undefined);
  if (column || (isOptional && !options[option])) return column;
  const wanted = options[option] || COLUMN_NAMES[field].clear[0];
  const remedy = `Name it in the option ${option}${field === "location" ? ", or give the option location" : ""}`;
  throw invalid(path, `Row ${row.number}: there is no column ${wanted} among ${namesIn(row)}. ${remedy}`);
}

function namesIn({ cells }: SheetRow): string {
  const textOf = (cell: Cell): string => (typeof cell === "string" ? cell : "number" in cell ? `${cell.number}` : "");
  return cells
    .flatMap((cell) => (isBlank(cell) ? [] : quoted(textOf(cell))))
    .slice(0, 12)
    .join(", ");
}

/** As in files that were joined end to end, or a report with a header on each page. */
export function repeatsHeader({ cells }: SheetRow, { columns }: Header): boolean {
  return Object.values(columns).every((column) => {
    const cell = column && cells[column.index];
    return !column || (typeof cell === "string" && bare(cell) === bare(column.name));
  });
}
