import { type Fulfillment, hasLeft, isUnpacked, type Order } from "#inventory/orders/rules";
import { type Line, type Quantity, sum } from "#platform/values";
import { slipBarcode } from "./slip-barcode.ts";

/** A fulfillment whose goods are still at its location. */
export interface WaitingFulfillment
  extends Pick<Order, "placedAt" | "shipBy" | "channel">,
    Pick<Fulfillment, "location" | "status" | "shipping"> {
  orderId: string;
  fulfillmentId: string;
  barcode: string;
  recipientName?: string;
  lineCount: number;
  units: Quantity;
  /** Once it is packed: the goods that are off the shelves, although the books still have them in their lots. */
  packed?: Line[];
}

/** A hold may never be paid for, and packing would confirm it. So it waits nowhere until it is confirmed. */
export function waitingFulfillmentsOf(order: Order): WaitingFulfillment[] {
  if (order.hold?.state === "active") return [];
  const { id: orderId, placedAt, shipBy, channel } = order;
  return order.fulfillments
    .filter((fulfillment) => !hasLeft(fulfillment))
    .map((fulfillment) => {
      const { id, location, status, shipping, recipient, lines } = fulfillment;
      return {
        orderId,
        fulfillmentId: id,
        barcode: slipBarcode(order, id),
        location,
        status,
        placedAt,
        shipBy,
        channel,
        shipping,
        recipientName: recipient?.name,
        lineCount: lines.length,
        units: sum(lines, ({ quantity }) => quantity),
        packed: isUnpacked(fulfillment) ? undefined : lines.map(({ sku, quantity }) => ({ sku, quantity })),
      };
    });
}
