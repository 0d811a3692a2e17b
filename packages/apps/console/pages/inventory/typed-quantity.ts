// Only the user's own separator counts, or "1,000" would be read as 1.
const SEPARATOR = (1.5).toLocaleString().includes(",") ? "," : ".";
const QUANTITY = new RegExp(`^\\d{1,10}([${SEPARATOR}]\\d{0,4})?$`);

export const QUANTITY_HINT = `Type a number, such as 12 or 1${SEPARATOR}5`;

export function typedQuantity(text: string): number | undefined {
  return QUANTITY.test(text.trim()) ? Number(text.replace(SEPARATOR, ".")) : undefined;
}

export function asTyped(quantity: number | undefined): string {
  return String(quantity ?? "").replace(".", SEPARATOR);
}
