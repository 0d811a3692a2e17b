import { Group } from "@mantine/core";
import type { ReactNode } from "react";
import { useNavigate } from "react-router";
import type { BodyOf, Schemas } from "#apps/client";
import { usePages } from "../../api/pages.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { CheckField, ManyField, TextField } from "../../forms/fields.tsx";
import { LocationField, useLocationOptions, useShelves } from "../../forms/set-up-fields.tsx";
import { useValue } from "../../forms/state.tsx";
import { Filter, useParameter } from "../../parts/filters.tsx";
import { counted, joined, quantity, time } from "../../parts/format.ts";
import { Card, Columns, Named, Page } from "../../parts/layout.tsx";
import { StocktakeLink, stocktakePage } from "../../parts/links.tsx";
import { PagedRows } from "../../parts/rows.tsx";
import { Status } from "../../parts/status.tsx";

const STATUSES: Schemas["Stocktake"]["status"][] = ["open", "posted", "cancelled"];

export function resultOf({ result }: Pick<Schemas["Stocktake"], "result">): string | undefined {
  return (
    result &&
    joined([
      `${quantity(result.changed)} of ${counted(result.skus, "SKU")} changed`,
      result.gained > 0 && `${quantity(result.gained)} found`,
      result.lost > 0 && `${quantity(result.lost)} lost`,
    ])
  );
}

export function Stocktakes(): ReactNode {
  const [status, setStatus] = useParameter<(typeof STATUSES)[number]>("status");
  const [location, setLocation] = useParameter("location");
  return (
    <Page
      title="Stocktakes"
      about="Count while selling goes on, review the differences, and book them once."
      actions={<NewStocktake location={location} />}
    >
      <Card>
        <Group align="end" gap="sm">
          <Filter label="Status" any="Any" options={STATUSES} value={status} onChange={setStatus} />
          <Filter
            label="Location"
            any="Anywhere"
            options={useLocationOptions()}
            value={location}
            onChange={setLocation}
          />
        </Group>
        <PagedRows
          pages={usePages("listStocktakes", { status, location }, { every: 15_000 })}
          empty={status || location ? "No stocktake matches." : "There has been no stocktake yet."}
          columns={[
            { title: "Stocktake", cell: ({ id, note }) => <Named name={<StocktakeLink id={id} />} aside={note} /> },
            { title: "Status", cell: (stocktake) => <Status of={stocktake.status} /> },
            { title: "Location", cell: (stocktake) => <span className="name">{stocktake.location}</span> },
            { title: "Opened", cell: ({ createdAt }) => time(createdAt) },
            { title: "Result", cell: resultOf },
          ]}
        />
      </Card>
    </Page>
  );
}

function NewStocktake({ location }: { location?: string }): ReactNode {
  const navigate = useNavigate();
  return (
    <FormDialog
      needs="openStocktake"
      label="New stocktake"
      look="primary"
      title="New stocktake"
      verb="Open it"
      initial={{ location }}
      submit={(client, body: BodyOf<"openStocktake">, id) => client.openStocktake({ id, ...body })}
      done="The stocktake is open."
      onDone={({ id }) => navigate(stocktakePage(id))}
    >
      <Columns width={12}>
        <LocationField required />
        <TextField name="id" label="Name" placeholder="A random one" />
      </Columns>
      <ShelvesField />
      <ManyField name="skus" label="Only these SKUs" placeholder="All" description="Type each and press Enter" />
      <CheckField
        name="full"
        label="Full"
        description="Sellable units that no one counts are written off. Otherwise they stay as they are"
      />
      <TextField name="note" label="Note" />
    </FormDialog>
  );
}

function ShelvesField(): ReactNode {
  const options = useShelves(useValue<string>("location")[0]).map((code) => ({ value: code, label: code }));
  const [chosen] = useValue("storageLocations");
  if (options.length === 0 && !chosen) return null;
  return <ManyField name="storageLocations" label="Only these shelves" placeholder="All" options={options} />;
}
