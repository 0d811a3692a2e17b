import type { ReactNode } from "react";
import type { ResultOf } from "#apps/client";
import { useAll } from "../../api/reads.ts";
import { Removal } from "../../forms/dialog.tsx";
import { counted, joined, money, quantity, words } from "../../parts/format.ts";
import { Named, Page } from "../../parts/layout.tsx";
import { address, ButtonTo } from "../../parts/links.tsx";
import { SearchedRows } from "../../parts/searched-rows.tsx";
import { PlanEditor } from "./plan-editor.tsx";

type Plan = ResultOf<"getPlan">;

export function feeOf({ price, currency, schedule: { count = 1, unit } }: Omit<Plan, "etag">): string {
  return `${money(price, currency)} every ${count === 1 ? unit : counted(count, unit)}`;
}

export function Plans(): ReactNode {
  return (
    <Page
      title="Plans"
      about="What a subscription costs. Editing a plan changes no running subscription."
      actions={<PlanEditor />}
    >
      <SearchedRows
        query={useAll("listPlans", [])}
        hint="Name or id"
        textsOf={({ id, name }) => [id, name]}
        keyOf={({ id }) => id}
        empty="There are no plans."
        columns={[
          { title: "Plan", cell: ({ id, name }) => <Named name={name ?? id} aside={name && id} /> },
          { title: "Fee", cell: feeOf },
          { title: "Billing", cell: ({ billing = "prepaid" }) => words(billing) },
          {
            title: "Meters",
            cell: ({ meters, currency }) =>
              meters.map(({ code, unitPrice, freeQuantity }) => (
                <div key={code}>
                  {joined(
                    [`${code} at ${money(unitPrice, currency)}`, !!freeQuantity && `${quantity(freeQuantity)} free`],
                    ", ",
                  )}
                </div>
              )),
          },
        ]}
        actions={(plan) => (
          <>
            <ButtonTo
              to={address("/subscriptions", { plan: plan.id })}
              needs="listSubscriptions"
              label="Subscriptions"
            />
            <PlanEditor plan={plan} />
            <Removal
              needs="deletePlan"
              what={`the plan ${plan.id}`}
              about="Its subscriptions go on, on the terms that they have."
              remove={(client) => client.deletePlan(plan.id)}
            />
          </>
        )}
      />
    </Page>
  );
}
