import { Group } from "@mantine/core";
import type { ReactNode } from "react";
import { useAll } from "../../api/reads.ts";
import { Removal } from "../../forms/dialog.tsx";
import { SearchBox, useParameter } from "../../parts/filters.tsx";
import { contains, time } from "../../parts/format.ts";
import { Card, Page } from "../../parts/layout.tsx";
import { address, ButtonTo, To } from "../../parts/links.tsx";
import { LoadedRows } from "../../parts/rows.tsx";

export function RuleSets(): ReactNode {
  const [search, setSearch] = useParameter("search");
  return (
    <Page
      title="Price rules"
      about="Prices that depend on quantity, time and buyer."
      actions={<ButtonTo to="/price-rules/set" needs="putPriceRules" label="New rule set" look="primary" />}
    >
      <Card>
        <Group>
          <SearchBox label="Search" placeholder="A set's name or a rule's label" value={search} onChange={setSearch} />
        </Group>
        <LoadedRows
          query={useAll("listPriceRules", [])}
          where={({ name, rules }) => contains(search, name, ...rules.map(({ label }) => label))}
          keyOf={({ name }) => name}
          empty="There are no rule sets."
          columns={[
            { title: "Set", cell: ({ name }) => <To to={address("/price-rules/set", { name })}>{name}</To> },
            { title: "Time zone", cell: ({ timeZone }) => timeZone },
            { title: "Saved", cell: ({ updatedAt }) => time(updatedAt) },
            { title: "Rules", kind: "number", cell: ({ rules }) => rules.length },
            {
              title: "Actions",
              kind: "actions",
              cell: ({ name }) => (
                <Removal
                  needs="deletePriceRules"
                  what={`the rule set ${name}`}
                  about="Quotes that name it will be refused."
                  remove={(client) => client.deletePriceRules(name)}
                />
              ),
            },
          ]}
        />
      </Card>
    </Page>
  );
}
