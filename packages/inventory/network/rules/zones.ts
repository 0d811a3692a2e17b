import { type Address, invalid, type Path } from "#platform/values";

// A channel's zones pick the stock by the buyer's address. The sale is then an ordinary one on that stock, so a
// location that cannot ship somewhere is neither counted for that address nor routed to.

export const EVERY_COUNTRY = "*";

export interface Zone {
  countries: string[];
  /** Without them, the whole of each country. */
  postcodes?: string[];
  stock: number;
}

interface Zoned {
  code: string;
  /** For a buyer with no address, or with one that no zone has. */
  stock: number;
  zones?: Zone[];
}

/** Each stock that the channel may sell from, in ascending order. */
export function stocksOf({ stock, zones = [] }: Zoned): number[] {
  return [...new Set([stock, ...zones.map((zone) => zone.stock)])].sort((a, b) => a - b);
}

/** The stock of the first zone that has the address. */
export function stockFor({ stock, zones = [] }: Zoned, { country, postcode }: Address = {}): number {
  if (country === undefined) return stock;
  const [wanted, readings] = [country.toUpperCase(), readingsOf(postcode)];
  const matches = ({ countries, postcodes }: Zone): boolean =>
    countries.some((one) => one === EVERY_COUNTRY || one.toUpperCase() === wanted) &&
    (postcodes?.some((pattern) => fits(readings, plain(pattern))) ?? true);
  return zones.find(matches)?.stock ?? stock;
}

/** An address that lacks its country would slip past every zone. */
export function refuseWithoutCountry({ code, zones }: Zoned, destination: Address | undefined, path: Path): void {
  if (zones?.length && destination && destination.country === undefined) {
    throw invalid(path, `Required, since the channel ${code} has zones`);
  }
}

/** Whether it is a postcode, a start of one with `*`, or a range of two starts of one length. */
export function isPostcodePattern(pattern: string): boolean {
  const [, first = "", last] = /^([\p{L}\p{N}]+)(?:\*|\.\.\.([\p{L}\p{N}]+))?$/u.exec(plain(pattern)) ?? [];
  return first !== "" && (last === undefined || (last.length === first.length && first <= last));
}

function plain(postcode: string): string {
  return postcode.normalize("NFKC").toUpperCase().replace(/[\s-]/g, "");
}

/** The whole postcode and its first part, since 10577-1234 lies in 10577, and E1 6AN in E1. */
function readingsOf(postcode = ""): [whole: string, firstPart: string] {
  return [plain(postcode), plain(postcode.trim().split(/[\s-]/)[0] ?? "")];
}

function fits([whole, firstPart]: [string, string], pattern: string): boolean {
  if (pattern.endsWith("*")) return whole.startsWith(pattern.slice(0, -1));
  const [first = "", last] = pattern.split("...");
  if (last === undefined) return first === whole || first === firstPart;
  const start = whole.slice(0, first.length);
  return start.length === first.length && first <= start && start <= last;
}
