import type { ReactNode } from "react";
import { useRead } from "../../api/reads.ts";
import { Dialog } from "../../forms/dialog.tsx";
import { quantity, words } from "../../parts/format.ts";
import { Named } from "../../parts/layout.tsx";
import { Rows } from "../../parts/rows.tsx";
import { Loaded } from "../../parts/states.tsx";

export function Audit({ sku }: { sku: string }): ReactNode {
  return (
    <Dialog needs="audit" label="Audit" title={`Audit of ${sku}`}>
      {() => <Findings sku={sku} />}
    </Dialog>
  );
}

function Findings({ sku }: { sku: string }): ReactNode {
  const query = useRead("audit", [{ sku }], { every: (latest) => latest?.complete === false && 2000 });
  return (
    <Loaded query={query}>
      {({ complete, discrepancies }) => (
        <Rows
          items={discrepancies}
          empty={
            complete
              ? "The books balance: its figures are what its ledger and orders add up to."
              : "Some orders are still on their way to the ledger…"
          }
          columns={[
            { title: "Check", cell: ({ check, subject }) => <Named name={words(check)} aside={subject} /> },
            { title: "Expected", kind: "number", cell: ({ expected }) => quantity(expected) },
            { title: "Found", kind: "number", cell: ({ found }) => quantity(found) },
          ]}
        />
      )}
    </Loaded>
  );
}
