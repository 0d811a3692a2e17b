import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { usePages } from "../../api/pages.ts";
import { FormDialog } from "../../forms/dialog.tsx";
import { ChoiceField, NumberField, TimeField } from "../../forms/fields.tsx";
import { useValue } from "../../forms/state.tsx";
import { quantity, span, time } from "../../parts/format.ts";
import { Card, Columns, Named } from "../../parts/layout.tsx";
import { PagedRows } from "../../parts/rows.tsx";
import { Status } from "../../parts/status.tsx";

type Subscription = Schemas["Subscription"];

function when({ at, from, to, recordedAt }: Schemas["Usage"]): string {
  if (from === undefined) return time(at ?? recordedAt);
  return to === undefined ? `From ${time(from)}` : span(from, to);
}

export function Usage({ subscription: { id, terms } }: { subscription: Subscription }): ReactNode {
  const record = terms.meters[0] && (
    <FormDialog
      needs="recordUsage"
      label="Record usage"
      title={`Record usage of ${id}`}
      verb="Record"
      initial={{ meter: terms.meters[0].code }}
      submit={(client, body: BodyOf<"recordUsage">, commandId) =>
        client.recordUsage({ ...body, subscription: id, id: commandId })
      }
      done="The usage is recorded."
    >
      <UsageFields meters={terms.meters} />
    </FormDialog>
  );
  return (
    <Card title="Usage" actions={record}>
      <PagedRows
        pages={usePages("listUsage", { subscription: id, limit: 10 })}
        empty="None has been recorded."
        columns={[
          {
            title: "Meter",
            cell: (usage) => (
              <Named
                name={
                  <>
                    {usage.meter} {usage.voidedAt && <Status of="voided" />}
                  </>
                }
                aside={when(usage)}
              />
            ),
          },
          {
            title: "Quantity",
            kind: "number",
            cell: (usage) => (usage.voidedAt ? <s>{quantity(usage.quantity)}</s> : quantity(usage.quantity)),
          },
        ]}
        keyOf={(usage) => usage.id}
        actions={(usage) => !usage.voidedAt && <Void usage={usage} />}
      />
    </Card>
  );
}

function UsageFields({ meters }: Pick<Subscription["terms"], "meters">): ReactNode {
  const [usage, setUsage] = useValue<Partial<BodyOf<"recordUsage">>>([]);
  const isLevel = meters.find(({ code }) => code === usage?.meter)?.measures === "levels";
  const options = meters.map(({ code }) => ({ value: code, label: code }));
  return (
    <Columns width={14}>
      <ChoiceField
        name="meter"
        label="Meter"
        options={options}
        onChoose={(meter) => setUsage({ meter, quantity: usage?.quantity })}
        required
      />
      <NumberField name="quantity" label={isLevel ? "Level" : "Quantity"} required />
      <TimeField
        key={usage?.meter}
        name={isLevel ? "from" : "at"}
        label={isLevel ? "From" : "At"}
        description="Now, if left empty"
      />
      {isLevel && <TimeField key={`${usage?.meter} to`} name="to" label="To" description="For ever, if left empty" />}
    </Columns>
  );
}

function Void({ usage }: { usage: Schemas["Usage"] }): ReactNode {
  return (
    <FormDialog
      needs="voidUsage"
      label="Void"
      title={`Void ${quantity(usage.quantity)} ${usage.meter}?`}
      about="It then no longer counts. If it has been billed, the next invoice credits it."
      isDestructive
      submit={(client, _, id) => client.voidUsage(usage.id, { id })}
      done="The usage is voided."
    />
  );
}
