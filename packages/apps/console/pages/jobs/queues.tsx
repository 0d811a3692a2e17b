import type { UseQueryResult } from "@tanstack/react-query";
import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { useRead } from "../../api/reads.ts";
import { Removal } from "../../forms/dialog.tsx";
import { Editor } from "../../forms/editor.tsx";
import { CheckField, ChoiceField, NumberField } from "../../forms/fields.tsx";
import { Action } from "../../parts/action.tsx";
import { quantity, words } from "../../parts/format.ts";
import { Aside, Card, Columns } from "../../parts/layout.tsx";
import { address, To } from "../../parts/links.tsx";
import { LoadedRows } from "../../parts/rows.tsx";
import { Status } from "../../parts/status.tsx";

type Queue = Schemas["Queue"];

export const STATES: Schemas["Job"]["state"][] = ["queued", "processing", "success", "failure"];

const PROCESSORS = [
  { value: "push", label: "Push: at once, by Stockyard" },
  { value: "cron", label: "Cron: each minute, by Stockyard" },
  { value: "pull", label: "Pull: by your own workers" },
];

export function Queues({ query }: { query: UseQueryResult<Queue[]> }): ReactNode {
  return (
    <Card title="Queues">
      <LoadedRows
        query={query}
        keyOf={({ name }) => name}
        empty="There are no queues."
        columns={[
          {
            title: "Queue",
            cell: ({ name, processor, paused }) => (
              <>
                <To to={address("/jobs", { queue: name })}>{name}</To> {paused && <Status of="paused" />}
                <Aside>{words(processor)}</Aside>
              </>
            ),
          },
          ...STATES.map((state) => ({
            title: words(state),
            kind: "number" as const,
            cell: ({ name }: Queue) => <Count queue={name} state={state} />,
          })),
        ]}
        actions={(queue) => <QueueActions queue={queue} />}
      />
    </Card>
  );
}

function Count({ queue, state }: { queue: string; state: (typeof STATES)[number] }): ReactNode {
  const { data, isError } = useRead("getQueue", [queue]);
  if (!data) return isError ? "?" : "…";
  const count = data.counts[state];
  return count ? <To to={address("/jobs", { queue, state })}>{quantity(count)}</To> : 0;
}

function QueueActions({ queue }: { queue: Queue }): ReactNode {
  const { name, paused, locked } = queue;
  return (
    <>
      {paused ? (
        <Action
          needs="resumeQueue"
          label="Resume"
          run={(client) => client.resumeQueue(name)}
          done={`${name} runs again.`}
        />
      ) : (
        <Action
          needs="pauseQueue"
          label="Pause"
          run={(client) => client.pauseQueue(name)}
          done={`${name} is paused.`}
        />
      )}
      <QueueDialog queue={queue} />
      {!locked && (
        <Removal
          needs="deleteQueue"
          what={`the queue ${name}`}
          about="Its jobs go with it."
          remove={(client) => client.deleteQueue(name)}
        />
      )}
    </>
  );
}

export function QueueDialog({ queue }: { queue?: Queue }): ReactNode {
  return (
    <Editor
      needs="putQueue"
      noun="queue"
      keyField={{ name: "name", label: "Name" }}
      saved={queue}
      blank={{ processor: "push" }}
      read={(client, name) => client.getQueue(name).then(({ counts: _, ...settings }) => settings)}
      put={(client, name, body: BodyOf<"putQueue">) => client.putQueue(name, body)}
    >
      <Columns width={14}>
        <ChoiceField name="processor" label="Processor" options={PROCESSORS} required />
        <NumberField name="leaseSeconds" label="Lease, in seconds" />
        <NumberField name={["retention", "days"]} label="Keep finished jobs for days" placeholder="For ever" />
        <NumberField name={["retention", "count"]} label="Or keep so many" placeholder="All" />
      </Columns>
      <CheckField name="locked" label="Refuse deletion" />
    </Editor>
  );
}
