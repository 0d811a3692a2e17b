import { Stack, Text } from "@mantine/core";
import type { ReactNode } from "react";
import type { BodyOf, ItemOf, Schemas } from "#apps/client";
import { useAll } from "../../api/reads.ts";
import { Dialog } from "../../forms/dialog.tsx";
import { NumberField } from "../../forms/fields.tsx";
import { Form } from "../../forms/form.tsx";
import { ConditionField, ShelfField } from "../../forms/set-up-fields.tsx";
import { Within } from "../../forms/state.tsx";
import { Action } from "../../parts/action.tsx";
import { CONDITIONS } from "../../parts/conditions.ts";
import { quantity, time } from "../../parts/format.ts";
import { Columns, Named } from "../../parts/layout.tsx";
import { Rows } from "../../parts/rows.tsx";
import { Loaded } from "../../parts/states.tsx";

type Counted = ItemOf<"listStocktakeLines">;
type Line = BodyOf<"countStocktakeLines">["lines"][number];

interface Props {
  stocktake: Schemas["Stocktake"];
  sku: string;
}

/** Shows who counted what of a SKU, and takes a recount. */
export function Recount({ label = "Recount", ...props }: Props & { label?: string }): ReactNode {
  return (
    <Dialog needs="countStocktakeLines" label={label} title={`Count of ${props.sku}`} isWide>
      {(close) => <CountedLines {...props} close={close} />}
    </Dialog>
  );
}

function CountedLines({
  stocktake: { id, location, storageLocations },
  sku,
  close,
}: Props & { close(): void }): ReactNode {
  const query = useAll("listStocktakeLines", [id, { sku }]);
  const placeOf = ({ storageLocation, condition }: Counted): Omit<Line, "quantity"> => ({
    sku,
    storageLocation,
    condition,
  });
  return (
    <Loaded query={query}>
      {(lines) => (
        <Stack>
          {lines[0] && (
            <Rows
              items={lines}
              columns={[
                {
                  title: "Shelf",
                  cell: ({ storageLocation = "None", condition }) => (
                    <Named name={storageLocation} aside={CONDITIONS[condition]} />
                  ),
                },
                { title: "By", cell: ({ countedBy, countedAt }) => <Named name={countedBy} aside={time(countedAt)} /> },
                { title: "Counted", kind: "number", cell: (line) => quantity(line.quantity) },
              ]}
              actions={(line) => (
                <Action
                  needs="removeStocktakeLines"
                  label="Leave out"
                  run={(client) => client.removeStocktakeLines(id, { lines: [placeOf(line)] })}
                  done="The line is left out."
                />
              )}
            />
          )}
          <Form
            initial={{ lines: [lines[0] ? placeOf(lines[0]) : { sku, storageLocation: storageLocations?.[0] }] }}
            verb="Save the count"
            submit={(client, body: BodyOf<"countStocktakeLines">, commandId) =>
              client.countStocktakeLines(id, { ...body, id: commandId })
            }
            done="The count is noted."
            onDone={close}
            onCancel={close}
          >
            <Text size="sm">Enter what is there now. It replaces the figure for the same shelf and condition.</Text>
            <Within name={["lines", 0]}>
              <Columns width={9}>
                <NumberField name="quantity" label="Quantity" required />
                <ShelfField location={location} required={Boolean(storageLocations)} />
                <ConditionField byDefault="sellable" />
              </Columns>
            </Within>
          </Form>
        </Stack>
      )}
    </Loaded>
  );
}
