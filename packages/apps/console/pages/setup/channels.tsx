import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { useChannels, useStockName } from "../../api/set-up.ts";
import { Removal } from "../../forms/dialog.tsx";
import { Editor } from "../../forms/editor.tsx";
import { ChoiceField } from "../../forms/fields.tsx";
import { StockField } from "../../forms/set-up-fields.tsx";
import { labelled } from "../../parts/filters.tsx";
import { Page } from "../../parts/layout.tsx";
import { address, ButtonTo } from "../../parts/links.tsx";
import { SearchedRows } from "../../parts/searched-rows.tsx";

type Channel = Schemas["Channel"];

const STRATEGIES: Record<NonNullable<Channel["strategy"]>, string> = {
  REGULAR: "Its allocations, then general stock",
  IRON_RESERVE: "General stock, then its allocations",
  RESTRICT: "Only its allocations",
};

export function Channels(): ReactNode {
  const stockName = useStockName();
  return (
    <Page title="Channels" about="Where orders come from. Each sells from one stock." actions={<ChannelEditor />}>
      <SearchedRows
        query={useChannels()}
        hint="Code or stock"
        textsOf={({ code, stock }) => [code, stockName(stock)]}
        keyOf={({ code }) => code}
        empty="There are no channels."
        columns={[
          { title: "Code", cell: ({ code }) => <span className="name">{code}</span> },
          { title: "Stock", cell: ({ stock }) => stockName(stock) },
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
      keyField={{ name: "code", label: "Code" }}
      saved={channel}
      read={(client, code) => client.getChannel(code)}
      put={(client, code, body: BodyOf<"putChannel">) => client.putChannel(code, body)}
    >
      <StockField required />
      <ChoiceField name="strategy" label="Sells" options={labelled(STRATEGIES)} byDefault="REGULAR" />
    </Editor>
  );
}
