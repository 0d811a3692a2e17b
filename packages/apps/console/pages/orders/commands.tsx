import { Checkbox, Text } from "@mantine/core";
import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { useStocks } from "../../api/set-up.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { CheckField, NumberField, TextField } from "../../forms/fields.tsx";
import { ListField } from "../../forms/list-field.tsx";
import { LocationField, SkuField } from "../../forms/set-up-fields.tsx";
import { Given, useValue, Within } from "../../forms/state.tsx";
import { total } from "../../parts/format.ts";
import { Aside, Columns } from "../../parts/layout.tsx";
import { SkuText } from "../../parts/sku.tsx";

type Order = Schemas["Order"];

export function useLocationsOf({ stock }: Order): string[] | undefined {
  return useStocks().data?.find(({ id }) => id === stock)?.locations;
}

type Figures = Pick<Order["lines"][number], "sku" | "open" | "shipped" | "returned">;

export interface Wanted {
  sku: string;
  quantity: number;
  kitSku?: string;
}

export function linesOf<Line extends Figures>(lines: Line[], quantityOf: (line: Line) => number): Wanted[] {
  return lines.map((line) => ({ sku: line.sku, quantity: quantityOf(line) })).filter(({ quantity }) => quantity > 0);
}

/** What a command can take: with kits whole, and with kits by part. */
export function choicesOf(
  { lines }: Order,
  quantityOf: (line: Figures) => number,
): { whole: Wanted[]; byPart: Wanted[] } {
  const byPart = lines.flatMap((line) =>
    line.parts
      ? linesOf(line.parts, quantityOf).map((part) => ({ ...part, kitSku: line.sku }))
      : linesOf([line], quantityOf),
  );
  const whole = linesOf(lines, quantityOf);
  return { whole: whole.length > 0 ? whole : byPart, byPart };
}

function splitOffOne(line: Wanted): Wanted[] | undefined {
  return line.quantity > 1
    ? [
        { ...line, quantity: total([line.quantity, -1]) },
        { ...line, quantity: 1 },
      ]
    : undefined;
}

/** Lines can be lessened, taken out or perhaps split, and not added. */
export function LinesField(
  props: Partial<ReturnType<typeof choicesOf>> & { splits?: boolean; children?(label: string, sku: string): ReactNode },
): ReactNode {
  const { whole, byPart, splits, children } = props;
  const [, setLines] = useValue<Wanted[]>("lines");
  return (
    <>
      {whole !== byPart && byPart?.some(({ kitSku }) => kitSku) && (
        <Checkbox label="List kits by part" onChange={({ target }) => setLines(target.checked ? byPart : whole)} />
      )}
      <ListField name="lines" label="Lines" noun="line" isClosed split={splits ? splitOffOne : undefined}>
        {() => (
          <Given<Wanted> name={[]}>
            {({ sku, kitSku } = { sku: "", quantity: 0 }) => {
              const label = kitSku ? `${sku} in ${kitSku}` : sku;
              return (
                <Columns width={7}>
                  <Text component="div" size="sm" fw={500} pt={7}>
                    <SkuText sku={sku} />
                    <Aside>{kitSku && `In ${kitSku}`}</Aside>
                  </Text>
                  <NumberField name="quantity" label={`Quantity of ${label}`} hidesLabel required />
                  {children?.(label, sku)}
                </Columns>
              );
            }}
          </Given>
        )}
      </ListField>
    </>
  );
}

/** Lines of any SKU. */
export function NewLinesField(): ReactNode {
  return (
    <ListField name="lines" label="Lines" noun="line" blank={{}}>
      {() => (
        <div className="sku-and-quantity">
          <SkuField />
          <NumberField name="quantity" label="Quantity" required />
        </div>
      )}
    </ListField>
  );
}

export function TrackingFields(): ReactNode {
  return (
    <Within name="tracking">
      <Columns width={12}>
        <TextField name="code" label="Tracking code" />
        <TextField name="url" label="Tracking address" />
      </Columns>
    </Within>
  );
}

export function ShipDialog({ order }: { order: Order }): ReactNode {
  const among = useLocationsOf(order);
  const choices = choicesOf(order, ({ open }) => open);
  if (choices.whole.length === 0) return null;
  return (
    <FormDialog
      needs="shipOrder"
      label="Ship"
      look="primary"
      title={`Ship order ${order.id}`}
      about="Units go from where they are routed. Those with no location go by the stock's priorities."
      initial={{ lines: choices.whole }}
      submit={(client, body: BodyOf<"shipOrder">, id) => client.shipOrder(order.id, { ...body, id })}
      done="The goods are shipped."
    >
      <LinesField {...choices}>
        {(line) => <LocationField label={`Location for ${line}`} hidesLabel placeholder="As routed" among={among} />}
      </LinesField>
      <TrackingFields />
    </FormDialog>
  );
}

export function CancelDialog({ order }: { order: Order }): ReactNode {
  const choices = choicesOf(order, ({ open }) => open);
  if (choices.whole.length === 0) return null;
  return (
    <FormDialog
      needs="cancelOrder"
      label="Cancel order"
      look="plain"
      title={`Cancel order ${order.id}`}
      about="To cancel a part, lower a quantity or take a line out."
      verb="Cancel these units"
      isDestructive
      initial={{ lines: choices.whole }}
      submit={(client, body: BodyOf<"cancelOrder">, id) => client.cancelOrder(order.id, { ...body, id })}
      done="The units are cancelled."
    >
      <LinesField {...choices} />
      <CheckField
        name="restock"
        label="Put routed units back on sale"
        description="Otherwise they are written off"
        byDefault
      />
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}
