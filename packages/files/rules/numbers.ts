import { MAX_QUANTITY, parseQuantity, type Quantity, toUnits } from "#values";
import { DECIMALS, type Decimal } from "./options.ts";
import { type Cell, type Fault, isFault, quoted, visible } from "./sheet.ts";

/** A number such as 10.000, which is ten with a decimal point and ten thousand with a decimal comma. */
export interface Ambiguous extends Record<Decimal, Quantity> {
  text: string;
}

// The whole part may be in groups of three, or in India's groups of two, and only the first is short.
const NOTATIONS: Record<Decimal, RegExp> = {
  point: /^(?<whole>\d*|[1-9]\d{0,2}([,\s'’])\d{3}(?:\2\d{3})*|[1-9]\d?(?:,\d\d)+,\d{3})(?:\.(?<fraction>\d*))?$/,
  comma: /^(?<whole>\d*|[1-9]\d{0,2}([.\s'’])\d{3}(?:\2\d{3})*)(?:,(?<fraction>\d*))?$/,
};

// Accountants put a negative number in brackets, and some ERPs put its sign last.
const NEGATIVE = /^[-−–] ?(.+)$|^(.+)-$|^\((.+)\)$/;
const PRICE_WITH_COMMA = /^\D{0,4}[\d.]+,\d\d\D{0,4}$/;
const LONGEST_NUMBER = 40;

/** A spreadsheet keeps 15 digits. What a file shows beyond them, as in 0.30000000000000004, is noise. */
function quantityOf(number: number): Quantity | Fault {
  const units = Number(number.toPrecision(15));
  if (Math.abs(units) > toUnits(MAX_QUANTITY)) return { fault: `${units} is beyond ±${toUnits(MAX_QUANTITY)}` };
  return parseQuantity(String(units)) ?? { fault: `${units} has more than 4 decimals` };
}

function readIn(decimal: Decimal, text: string): Quantity | Fault | undefined {
  const negated = NEGATIVE.exec(text)?.slice(1).join("");
  const { whole, fraction = "" } = NOTATIONS[decimal].exec(negated ?? text.replace(/^\+/, ""))?.groups ?? {};
  if (whole === undefined || whole + fraction === "") return undefined;
  return quantityOf(Number(`${negated ? "-" : ""}${whole.replace(/\D/g, "")}.${fraction}0`));
}

/** Reads a column of quantities, and learns from those that are clear what the others mean. */
export class Numbers {
  readonly #stated?: Decimal;
  readonly #isCommaSeparated: boolean;
  readonly #seen = new Set<Decimal>();
  #pointGroupsDigits = false;
  #commaIsDecimalElsewhere = false;

  constructor(stated: Decimal | undefined, isCommaSeparated: boolean) {
    this.#stated = stated;
    this.#isCommaSeparated = isCommaSeparated;
  }

  read(cell: Cell): Quantity | Ambiguous | Fault {
    if (typeof cell !== "string") return isFault(cell) ? cell : quantityOf(cell.number);
    const text = visible(cell).replace(/^'|^="(.*)"$/, "$1");
    const allowed = this.#stated ? [this.#stated] : DECIMALS;
    const [point, comma] = DECIMALS.map((decimal) =>
      allowed.includes(decimal) && text.length <= LONGEST_NUMBER ? readIn(decimal, text) : undefined,
    );
    if (typeof point === "number" && typeof comma === "number") return point === comma ? point : { text, point, comma };
    const only = point ?? comma;
    if (only === undefined) {
      return { fault: `${quoted(text)} is not a number${this.#stated ? ` with a decimal ${this.#stated}` : ""}` };
    }
    if (!isFault(only)) this.#seen.add(point === undefined ? "comma" : "point");
    if (point === undefined && text.includes(".")) this.#pointGroupsDigits = true;
    return only;
  }

  /** A cell of a column that is not imported. It can raise a doubt, but is too little to settle one. */
  glanceAt(cell: Cell | undefined): void {
    if (typeof cell !== "string" || cell.length > LONGEST_NUMBER) return;
    this.#commaIsDecimalElsewhere ||= PRICE_WITH_COMMA.test(cell);
  }

  /** The file's decimal separator, if the request or the numbers so far leave no doubt. */
  get decimal(): Decimal | undefined {
    return this.#stated ?? (this.#seen.size === 1 ? [...this.#seen][0] : undefined);
  }

  /** Call it once every cell has been read. */
  settle(number: Ambiguous): Quantity | Fault {
    const decimal = this.#decimalFor(number.text);
    if (decimal) return number[decimal];
    const readings = DECIMALS.map((one) => `${toUnits(number[one])} with the option decimal=${one}`);
    return { fault: `${quoted(number.text)} is ambiguous: it is ${readings.join(", and ")}` };
  }

  /** Between commas, 10.000 is how Magento writes ten, and it takes more than a stray 1,5 to make it ten thousand. */
  #decimalFor(text: string): Decimal | undefined {
    if (!this.#isCommaSeparated || !text.includes(".") || this.#pointGroupsDigits) return this.decimal;
    if (this.#seen.has("comma")) return undefined;
    return this.#commaIsDecimalElsewhere ? this.decimal : "point";
  }
}

/** Without groups, and never in the form that `Numbers` would find ambiguous. */
export function writeNumber(quantity: Quantity, decimal: Decimal): string {
  const text = String(toUnits(quantity)).replace(/\.\d{3}$/, "$&0");
  return decimal === "comma" ? text.replace(".", ",") : text;
}
