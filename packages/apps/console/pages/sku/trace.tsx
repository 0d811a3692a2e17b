import { Group, Stack } from "@mantine/core";
import { type ReactNode, useState } from "react";
import { usePages } from "../../api/pages.ts";
import { Dialog } from "../../forms/dialog.tsx";
import { SearchBox } from "../../parts/filters.tsx";
import { quantity, time } from "../../parts/format.ts";
import { OrderLink } from "../../parts/links.tsx";
import { PagedRows } from "../../parts/rows.tsx";

/** For a recall. The batch is typed, since one that has sold out has no lot left. */
export function TraceBatch({ sku }: { sku: string }): ReactNode {
  return (
    <Dialog needs="traceBatch" label="Trace a batch" title={`Who was sent a batch of ${sku}`} isWide>
      {() => <Recipients sku={sku} />}
    </Dialog>
  );
}

function Recipients({ sku }: { sku: string }): ReactNode {
  const [batch = "", setBatch] = useState<string>();
  const pages = usePages("traceBatch", { sku, batch }, { enabled: batch !== "" });
  return (
    <Stack>
      <Group>
        <SearchBox label="Batch" value={batch} onChange={setBatch} />
      </Group>
      {batch && (
        <PagedRows
          pages={pages}
          empty="No order was sent any of it."
          columns={[
            { title: "Order", cell: ({ orderId }) => <OrderLink id={orderId} /> },
            { title: "Left", cell: ({ at }) => time(at) },
            { title: "From", cell: ({ location }) => location },
            { title: "Quantity", kind: "number", cell: (sent) => quantity(sent.quantity) },
          ]}
        />
      )}
    </Stack>
  );
}
