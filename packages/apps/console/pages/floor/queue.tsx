import { Checkbox, Group } from "@mantine/core";
import { type ReactNode, useState } from "react";
import type { QueryOf, Schemas } from "#apps/client";
import { usePages } from "../../api/pages.ts";
import { Filter, useParameter } from "../../parts/filters.tsx";
import { counted, joined, quantity, time } from "../../parts/format.ts";
import { Aside, Card, Named, Page } from "../../parts/layout.tsx";
import { address, ButtonTo, OrderLink } from "../../parts/links.tsx";
import { PagedRows } from "../../parts/rows.tsx";
import { Empty } from "../../parts/states.tsx";
import { Status } from "../../parts/status.tsx";
import { useWorkplace, WorkplaceChoice } from "./location.tsx";
import { papersPage } from "./papers/pick-papers.tsx";
import { useFloor } from "./scans/store.ts";

type Stage = NonNullable<QueryOf<"listWaitingFulfillments">["stage"]>;

const STAGES = [
  { value: "unpacked", label: "To pick" },
  { value: "packed", label: "Packed" },
];

export function Picking(): ReactNode {
  const [chosen, choose] = useParameter("location");
  const [stage = "unpacked", setStage] = useParameter<Stage>("stage");
  const usual = useFloor().location;
  const location = useWorkplace(chosen ?? usual);
  return (
    <Page
      title="Picking"
      about="The orders that are routed to a location and have not left it, oldest first."
      actions={
        location && (
          <ButtonTo
            needs="listStorageLocations"
            label="Shelf labels"
            look="plain"
            to={address("/floor/labels", { location })}
          />
        )
      }
    >
      <Card>
        <Group align="end" gap="sm">
          <WorkplaceChoice value={location} onChange={choose} />
          <Filter label="Stage" options={STAGES} value={stage} onChange={setStage} />
        </Group>
        {location ? (
          <Queue key={`${stage} ${location}`} location={location} stage={stage} />
        ) : (
          <Empty>Choose a location.</Empty>
        )}
      </Card>
    </Page>
  );
}

function Queue({ location, stage }: { location: string; stage: Stage }): ReactNode {
  const pages = usePages("listWaitingFulfillments", { stage }, { of: [location], every: 15_000 });
  const [ticked, setTicked] = useState<string[]>([]);
  const onPage = pages.query.data?.items.map(({ barcode }) => barcode) ?? [];
  const chosen = onPage.filter((barcode) => ticked.includes(barcode));
  const toPrint = chosen[0] ? chosen : onPage;
  const order = ({ orderId, barcode }: Schemas["WaitingFulfillment"]): ReactNode => (
    <Group gap="sm" wrap="nowrap">
      <Checkbox
        aria-label={`Print ${orderId}`}
        checked={chosen.includes(barcode)}
        onChange={({ target }) =>
          setTicked(target.checked ? [...chosen, barcode] : chosen.filter((one) => one !== barcode))
        }
      />
      <OrderLink id={orderId} />
    </Group>
  );
  return (
    <>
      {toPrint[0] && (
        <Group>
          <ButtonTo
            needs="makePickList"
            look="primary"
            label={`Print papers for ${chosen[0] ? counted(chosen.length, "order") : "this page"}`}
            to={papersPage(location, toPrint)}
          />
        </Group>
      )}
      <PagedRows
        pages={pages}
        keyOf={({ barcode }) => barcode}
        empty={stage === "packed" ? "No parcel waits here." : "Nothing waits here. An order comes once it is routed."}
        columns={[
          { title: "Order", cell: order },
          {
            title: "For",
            cell: ({ recipientName, shipping = {} }) => (
              <Named
                name={recipientName ?? "–"}
                aside={joined([shipping.type === "pickup" && "Pickup", shipping.carrier, shipping.option])}
              />
            ),
          },
          {
            title: "Placed",
            cell: ({ placedAt, shipBy }) => (
              <>
                {time(placedAt)}
                <Aside>{shipBy && `Ship by ${time(shipBy)}`}</Aside>
              </>
            ),
          },
          { title: "Status", cell: ({ status }) => <Status of={status} /> },
          { title: "Lines", kind: "number", cell: ({ lineCount }) => quantity(lineCount) },
          { title: "Units", kind: "number", cell: ({ units }) => quantity(units) },
        ]}
      />
    </>
  );
}
