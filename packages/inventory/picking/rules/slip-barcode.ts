import type { Order } from "#inventory/orders/rules";
import { digest, type Instant } from "#platform/values";

const TIME_DIGITS = 13;
const HASH_DIGITS = 9;

export const SLIP_BARCODE: RegExp = new RegExp(`^[Pp][Ss]\\d{${TIME_DIGITS + HASH_DIGITS}}$`);

/**
 * An order's id can be too long for a barcode, and have characters that no scanner types. So a packing slip has the time
 * of its order, which says where in a queue to look, and a hash that tells apart the fulfillments of that millisecond.
 */
export function slipBarcode({ id, placedAt }: Pick<Order, "id" | "placedAt">, fulfillmentId: string): string {
  const hash = Buffer.from(digest([id, fulfillmentId]), "base64url").readUIntBE(0, 6) % 10 ** HASH_DIGITS;
  return `PS${String(placedAt).padStart(TIME_DIGITS, "0")}${String(hash).padStart(HASH_DIGITS, "0")}`;
}

export function placedAtIn(barcode: string): Instant {
  return Number(barcode.slice(-TIME_DIGITS - HASH_DIGITS, -HASH_DIGITS));
}
