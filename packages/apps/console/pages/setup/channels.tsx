import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { useChannels, useStockName } from "../../api/set-up.ts";
import { Removal } from "../../forms/dialog.tsx";
import { Editor } from "../../forms/editor.tsx";
import { ChoiceField, ManyField } from "../../forms/fields.tsx";
import { ListField } from "../../forms/list-field.tsx";
import { StockField } from "../../forms/set-up-fields.tsx";
import { labelled } from "../../parts/filters.tsx";
import { counted, joined } from "../../parts/format.ts";
import { Columns, Named, Page } from "../../parts/layout.tsx";
import { address, ButtonTo } from "../../parts/links.tsx";
import { SearchedRows } from "../../parts/searched-rows.tsx";

type Channel = Schemas["Channel"];

const STRATEGIES: Record<NonNullable<Channel["strategy"]>, string> = {
  REGULAR: "Its allocations, then general stock",
  IRON_RESERVE: "General stock, then its allocations",
  RESTRICT: "Only its allocations",
};

const MOST_ZONES_SHOWN = 3;

function zonesOf({ zones = [] }: Channel, stockName: (id: number) => string): string {
  const shown = zones
    .slice(0, MOST_ZONES_SHOWN)
    .map(
      ({ countries, postcodes, stock }) =>
        `${postcodes ? "Parts of " : ""}${countries.join(", ").replace("*", "Elsewhere")}: ${stockName(stock)}`,
    );
  const rest = zones.length - MOST_ZONES_SHOWN;
  return joined([...shown, rest > 0 && counted(rest, "more zone")]);
}

export function Channels(): ReactNode {
  const stockName = useStockName();
  return (
    <Page
      title="Channels"
      about="Where orders come from. Each sells from a stock, which may depend on the buyer's address."
      actions={<ChannelEditor />}
    >
      <SearchedRows
        query={useChannels()}
        hint="Code or stock"
        textsOf={({ code, stock }) => [code, stockName(stock)]}
        keyOf={({ code }) => code}
        empty="There are no channels."
        columns={[
          { title: "Code", cell: ({ code }) => <span className="name">{code}</span> },
          {
            title: "Stock",
            cell: (channel) => <Named name={stockName(channel.stock)} aside={zonesOf(channel, stockName)} />,
          },
          { title: "Sells", cell: ({ strategy = "REGULAR" }) => STRATEGIES[strategy] },
        ]}
        actions={(channel) => (
          <>
            <ButtonTo
              to={address("/channels/allocations", { channel: channel.code })}
              needs="listAllocationGroups"
              label="Allocations"
            />
            <ChannelEditor channel={channel} />
            <Removal
              needs="deleteChannel"
              what={`the channel ${channel.code}`}
              about="What is allocated to it becomes general stock."
              remove={(client) => client.deleteChannel(channel.code)}
            />
          </>
        )}
      />
    </Page>
  );
}

function ChannelEditor({ channel }: { channel?: Channel }): ReactNode {
  return (
    <Editor
      needs="putChannel"
      noun="channel"
      isWide
      keyField={{ name: "code", label: "Code" }}
      saved={channel}
      read={(client, code) => client.getChannel(code)}
      put={(client, code, body: BodyOf<"putChannel">) => client.putChannel(code, body)}
    >
      <StockField required />
      <ChoiceField name="strategy" label="Sells" options={labelled(STRATEGIES)} byDefault="REGULAR" />
      <ListField
        name="zones"
        label="Zones"
        description="The first that matches an order's destination picks the stock. Other orders get the one above."
        noun="zone"
        blank={{}}
        isOrdered
        isFramed
      >
        {() => (
          <Columns width={10}>
            <ManyField
              name="countries"
              label="Countries"
              placeholder="Such as US"
              description="* is everywhere"
              required
            />
            <ManyField name="postcodes" label="Postcodes" placeholder="All" description="10577, 9* or 10000...14999" />
            <StockField label="Sells from" required />
          </Columns>
        )}
      </ListField>
    </Editor>
  );
}
