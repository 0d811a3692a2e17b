import { Box, Text } from "@mantine/core";
import type { ReactNode } from "react";
import type { Schemas } from "#apps/client";
import { useAll } from "../../api/reads.ts";
import { useChannels, useStockName } from "../../api/set-up.ts";
import { Filter, useParameter } from "../../parts/filters.tsx";
import { change, quantity, words } from "../../parts/format.ts";
import { Card, Columns } from "../../parts/layout.tsx";
import { Empty, Loaded } from "../../parts/states.tsx";
import { Status } from "../../parts/status.tsx";
import { KitParts } from "./kit-parts.tsx";

type Breakdown = Schemas["SalableBreakdown"];

const STEPS: Partial<Record<Breakdown["steps"][number]["step"], string>> = {
  disabled: "At disabled locations",
  outOfStock: "Marked out of stock",
  blocked: "Damaged, expired or held",
  bound: "Bound to fulfillments",
  withheld: "Withheld by a plugin",
  minimum: "Locations' minimums",
  safetyStock: "Safety stock",
  allocated: "Allocated to channels",
  reserved: "Reserved by orders",
  claimed: "Other stocks' orders",
  minQty: "Kept out of sale",
  backorders: "Backorder allowance",
  notSelling: "No level is in stock",
  channel: "This channel's allocations",
};

export function Breakdowns({ sku, isKit }: { sku: string; isKit: boolean }): ReactNode {
  const [channel, setChannel] = useParameter("channel");
  const channels = useChannels().data?.map(({ code }) => ({ value: code, label: `Channel ${code}` }));
  const breakdowns = useAll("listSalableBreakdowns", [{ sku, channel }], { keepsLast: true });
  return (
    <Card
      title={isKit ? "From parts to kits" : "From on hand to salable"}
      about={`What each stock can sell, and ${isKit ? "which part limits it" : "what takes the rest"}.`}
      actions={
        <Filter
          label="As seen by"
          hidesLabel
          any="Every stock"
          options={channels}
          value={channel}
          onChange={setChannel}
        />
      }
    >
      <Loaded query={breakdowns}>
        {(all) => {
          const shown = all.filter((one) => one.held || one.salable || one.quantity !== 0 || channel);
          if (shown.length === 0)
            return (
              <Empty>
                No stock can sell it: {isKit ? "its parts have" : "it has"} no level at a location that a stock lists.
              </Empty>
            );
          return (
            <Columns width={20}>
              {shown.map((one) => (
                <InStock key={one.stock} breakdown={one} />
              ))}
            </Columns>
          );
        }}
      </Loaded>
    </Card>
  );
}

function remarkOn({ held, manageStock, backorders, salable, quantity, parts }: Breakdown): string | undefined {
  if (!manageStock) return "Stock is not managed for it, so it always sells.";
  if (!held) return `${parts ? "A part" : "It"} has no level at any of this stock's locations.`;
  if (salable && backorders !== "no") return "It takes backorders.";
  if (quantity < 0) return "More is promised than there is.";
  return !salable && quantity > 0 ? "That is less than the smallest quantity that may be ordered." : undefined;
}

function InStock({ breakdown }: { breakdown: Breakdown }): ReactNode {
  const name = useStockName()(breakdown.stock);
  return (
    <Box className="inset" p="sm">
      <Text component="h3" fw={600} size="sm" mb={6} className="name">
        {name} <Status of={breakdown.salable ? "in_stock" : "out_of_stock"} />
      </Text>
      {breakdown.parts ? <KitParts breakdown={breakdown} /> : <Waterfall name={name} breakdown={breakdown} />}
      <Text size="xs" c="dimmed" mt={4}>
        {remarkOn(breakdown)}
      </Text>
    </Box>
  );
}

function Waterfall({ name, breakdown }: { name: string; breakdown: Breakdown }): ReactNode {
  const { onHand } = breakdown;
  const steps = breakdown.steps.filter((step) => step.change !== 0);
  const marks = [0, onHand, ...steps.map(({ left }) => left)];
  const [lowest, highest] = [Math.min(...marks), Math.max(...marks)];
  const share = (units: number): string => `${(100 * units) / (highest - lowest || 1)}%`;

  const row = (label: string, [from, to]: [number, number], color: string, isTotal = false): ReactNode => (
    <tr key={label} data-total={isTotal}>
      <th scope="row">{label}</th>
      <td>
        <Box className="bar" bg={color} ml={share(Math.min(from, to) - lowest)} w={share(Math.abs(to - from))} />
      </td>
      <td>{isTotal ? quantity(to) : change(to - from)}</td>
    </tr>
  );

  return (
    <table className="waterfall" aria-label={name}>
      <tbody>
        {row("On hand", [0, onHand], "gray.5", true)}
        {steps.map(({ step, left, change }) =>
          row(STEPS[step] ?? words(step), [left - change, left], change < 0 ? "orange.5" : "blue.5"),
        )}
        {row("Salable", [0, breakdown.quantity], breakdown.quantity < 0 ? "red.7" : "brand.6", true)}
      </tbody>
    </table>
  );
}
