import { Box } from "@mantine/core";
import type { ReactNode } from "react";
import { Navigate } from "react-router";
import type { BodyOf, Client, Schemas } from "#apps/client";
import { useChanged } from "../../api/changes.ts";
import { useRead } from "../../api/reads.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { TextField } from "../../forms/fields.tsx";
import { invalid } from "../../forms/form.tsx";
import { isOvertaken } from "../../forms/overtaken.ts";
import { useParameter } from "../../parts/filters.tsx";
import { joined, quantity, time, words } from "../../parts/format.ts";
import { Card, Facts, Page } from "../../parts/layout.tsx";
import { address, ButtonTo } from "../../parts/links.tsx";
import { Loaded } from "../../parts/states.tsx";
import { Status } from "../../parts/status.tsx";
import { Uncounted, Variances } from "./review.tsx";
import { resultOf } from "./stocktakes.tsx";

type Stocktake = Schemas["Stocktake"];

const MOST_NAMED = 12;

function some(names: string[] | undefined): string {
  if (!names) return "All";
  const rest = names.length - MOST_NAMED;
  return names.slice(0, MOST_NAMED).join(", ") + (rest > 0 ? ` and ${quantity(rest)} more` : "");
}

export function StocktakePage(): ReactNode {
  const [id = ""] = useParameter("id");
  const query = useRead("getStocktake", [id], { enabled: id !== "" });
  const stocktake = query.data;
  if (!id) return <Navigate to="/stocktakes" replace />;
  return (
    <Page
      title={`Stocktake ${id}`}
      under={["Stocktakes", "/stocktakes"]}
      about={
        stocktake && (
          <Box mt={4}>
            <Status of={stocktake.status} />
          </Box>
        )
      }
      actions={stocktake?.status === "open" && <Commands stocktake={stocktake} />}
    >
      <Loaded query={query}>{(loaded) => <Details stocktake={loaded} />}</Loaded>
    </Page>
  );
}

function Details({ stocktake }: { stocktake: Stocktake }): ReactNode {
  const { location, status, full, skus, storageLocations, createdAt, updatedAt, note } = stocktake;
  return (
    <>
      <Card>
        <Facts
          of={{
            Location: location,
            Shelves: some(storageLocations),
            SKUs: some(skus),
            "What is not counted": full ? "Is written off" : "Stays as it is",
            Opened: time(createdAt),
            [words(status)]: status !== "open" && time(updatedAt),
            Result: resultOf(stocktake),
            Note: note,
          }}
        />
      </Card>
      {status !== "cancelled" && <Variances stocktake={stocktake} />}
      {status === "open" && <Uncounted stocktake={stocktake} />}
    </>
  );
}

function Commands({ stocktake: { id, revision, full, location } }: { stocktake: Stocktake }): ReactNode {
  const changed = useChanged();
  async function post(client: Client, body: BodyOf<"postStocktake">, commandId: string): Promise<Stocktake> {
    try {
      return await client.postStocktake(id, { ...body, id: commandId });
    } catch (error) {
      if (!isOvertaken(error)) throw error;
      changed();
      throw invalid(
        "",
        "More has been counted since you looked, so nothing is posted. Close this and review it again.",
      );
    }
  }
  return (
    <>
      <FormDialog
        needs="cancelStocktake"
        label="Cancel stocktake"
        look="plain"
        title={`Cancel the stocktake ${id}?`}
        about="Nothing that was counted is booked."
        isDestructive
        submit={(client, _, commandId) => client.cancelStocktake(id, { id: commandId })}
        done="The stocktake is cancelled."
      />
      <ButtonTo
        to={address("/floor", { stocktake: id })}
        needs="countStocktakeLines"
        label="Count by scanner"
        look="plain"
      />
      <FormDialog
        needs="postStocktake"
        label="Post"
        look="primary"
        title={`Post the stocktake ${id}`}
        about={joined(
          [
            `Its variances are booked at ${location}, and counting ends.`,
            full && "All that is not counted is written off.",
          ],
          " ",
        )}
        initial={{ revision }}
        submit={post}
        done={(posted) => `Posted: ${resultOf(posted)}.`}
      >
        <TextField name="note" label="Note" />
      </FormDialog>
    </>
  );
}
