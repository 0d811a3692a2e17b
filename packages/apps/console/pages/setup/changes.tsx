import { Box, Group } from "@mantine/core";
import type { ReactNode } from "react";
import type { Schemas } from "#apps/client";
import { usePages } from "../../api/pages.ts";
import { SearchBox, useParameter } from "../../parts/filters.tsx";
import { time, words } from "../../parts/format.ts";
import { Aside, Card, Named, Page } from "../../parts/layout.tsx";
import { PagedRows } from "../../parts/rows.tsx";

type Subject = Schemas["Change"]["changes"][number];

const MOST_SHOWN = 5;

export function Changes(): ReactNode {
  const [actor, setActor] = useParameter("actor");
  const [name, setName] = useParameter("name");
  return (
    <Page title="Changes" about="Who changed the set-up, a token or a webhook, through any API.">
      <Card>
        <Group>
          <SearchBox label="Made by" placeholder="A token's id, in full" value={actor} onChange={setActor} />
          <SearchBox label="Made to" placeholder="A code, id or SKU, in full" value={name} onChange={setName} />
        </Group>
        <PagedRows
          pages={usePages("listChanges", { actor, name })}
          keyOf={({ id }) => id}
          empty="There are no such changes."
          columns={[
            {
              title: "Who and when",
              cell: ({ actor, at }) => (
                <Box miw={150}>
                  <Named name={actor} aside={time(at)} />
                </Box>
              ),
            },
            { title: "What", cell: ({ changes }) => <Subjects all={changes} /> },
          ]}
        />
      </Card>
    </Page>
  );
}

function Subjects({ all }: { all: Subject[] }): ReactNode {
  const rest = all.length - MOST_SHOWN;
  return (
    <>
      {all.slice(0, MOST_SHOWN).map((one) => (
        <div key={JSON.stringify(one)} className="name">
          {words(one.kind)} <b>{one.name}</b> {one.action}
          <Aside>{differences(one).join("; ")}</Aside>
        </div>
      ))}
      <Aside>{rest > 0 && `And ${rest} more`}</Aside>
    </>
  );
}

function differences({ action, before, after }: Subject): string[] {
  if (after === undefined) return [];
  const fieldsOf = (value: unknown): Record<string, unknown> => (typeof value === "object" ? { ...value } : { value });

  const [old, next] = [fieldsOf(before ?? {}), fieldsOf(after)];
  return Object.keys({ ...old, ...next })
    .filter((field) => field !== "id" && JSON.stringify(old[field]) !== JSON.stringify(next[field]))
    .map((field) => `${words(field)}: ${action === "created" ? "" : `${shown(old[field])} → `}${shown(next[field])}`);
}

function shown(value: unknown): string {
  if (Array.isArray(value)) return value.map(shown).join(", ") || "none";
  if (typeof value === "boolean") return value ? "yes" : "no";
  if (value === undefined || value === null) return "none";
  if (typeof value !== "object") return String(value);
  const fields = Object.entries(value).map(([field, part]) => `${words(field).toLowerCase()} ${shown(part)}`);
  return `(${fields.join(", ")})`;
}
