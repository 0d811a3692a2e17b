import { type Position, salability } from "#inventory/books/rules";
import { type BookOf, contentsOf, offerOf } from "#inventory/kits/rules";
import type { Channel, Network, Policy, StockId } from "#inventory/network/rules";
import { fold, type Instant, type Quantity } from "#platform/values";

/** All that a product page is told. */
export interface Availability {
  salable: boolean;
  onlyLeft?: Quantity;
}

/** What listings, reports and events know of one SKU in one stock. No sale is decided on it. */
export interface Aggregate {
  stock: StockId;
  sku: string;
  held: boolean;
  quantity: Quantity;
  salable: boolean;
  onlyLeft?: Quantity;
  backorderNotice?: true;
  /** One of its levels is below that location's threshold, or the salable quantity is below the SKU's. */
  low: boolean;
  isKit?: true;
  unmanaged?: true;
  /** The channels that have allocations in this stock, by folded code. The other figures are of general stock. */
  channels?: (Availability & { channel: string })[];
  /** Of the position that it was worked out from. A kit's counts on from there with each change of its figures. */
  version: number;
  changedAt: Instant;
}

export function availabilityIn(aggregate: Aggregate, { code, strategy }: Channel): Availability {
  const own = aggregate.channels?.find(({ channel }) => channel === fold(code));
  if (!own && strategy === "RESTRICT") return { salable: aggregate.unmanaged === true };
  const { salable, onlyLeft } = own ?? aggregate;
  return { salable, onlyLeft };
}

/** What `availabilityIn` needs besides the general figures. */
function channelFigures(
  positions: readonly Position[],
  { stock, manageStock }: { stock: StockId; manageStock: boolean },
  answerFor: (channel: string) => Availability,
): Pick<Aggregate, "unmanaged" | "channels"> {
  if (!manageStock) return { unmanaged: true };
  const allotments = positions.flatMap((position) => position.allotments ?? []).filter((one) => one.stock === stock);
  const channels = [...new Set(allotments.map(({ channel }) => fold(channel)))].sort().map((channel) => {
    const { salable, onlyLeft } = answerFor(channel);
    return { channel, salable, onlyLeft };
  });
  return channels.length > 0 ? { channels } : {};
}

/** A kit's do not follow from its position. */
export function aggregatesOf(position: Position, network: Network): Aggregate[] {
  const { version, changedAt, pools } = position;
  if (position.kit) return [];
  return position.listedIn.map((stock) => {
    const { sku, held, selling, quantity, salable, onlyLeft, backorderNotice, settings } = salability(
      position,
      stock,
      network,
    );
    const hasLowLevel = pools.some((pool) => pool.low > 0 && pool.stocks.includes(stock));
    const low = settings.manageStock && selling && (hasLowLevel || quantity < settings.notifyBelow);
    const channels = channelFigures([position], { ...settings, stock }, (channel) =>
      salability(position, stock, network, channel),
    );
    return { stock, sku, held, quantity, salable, onlyLeft, backorderNotice, low, ...channels, version, changedAt };
  });
}

/** For each stock that has ever listed the kit or anything within it. None for a SKU that is no kit. */
export function kitAggregatesOf(asked: string, bookOf: BookOf, policy: Policy): Aggregate[] {
  const [own, contents] = [bookOf(asked)?.position, contentsOf(asked, bookOf)];
  if (!own || !contents) return [];
  const positions = [own, ...[...contents.parts, ...contents.kits].flatMap(({ sku }) => bookOf(sku)?.position ?? [])];
  const changedAt = Math.max(...positions.map((one) => one.changedAt));
  return [...new Set(positions.flatMap(({ listedIn }) => listedIn))].map((stock) => {
    const { sku, held, selling, quantity, salable, onlyLeft, backorderNotice, settings } = offerOf(asked, {
      bookOf,
      policy,
      stock,
    });
    const low = settings.manageStock && selling && quantity < settings.notifyBelow;
    return {
      stock,
      sku,
      held,
      quantity,
      salable,
      onlyLeft,
      backorderNotice,
      low,
      isKit: true,
      ...channelFigures(positions, { ...settings, stock }, (channel) =>
        offerOf(asked, { bookOf, policy, stock, channel }),
      ),
      version: own.version,
      changedAt,
    };
  });
}
