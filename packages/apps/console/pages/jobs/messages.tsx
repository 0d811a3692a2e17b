import { Code, Group } from "@mantine/core";
import type { ReactNode } from "react";
import { usePages } from "../../api/pages.ts";
import { useRead } from "../../api/reads.ts";
import { Dialog } from "../../forms/dialog.tsx";
import { Json } from "../../parts/code.tsx";
import { SearchBox, useParameter } from "../../parts/filters.tsx";
import { time } from "../../parts/format.ts";
import { Card, Disclosure, Facts, Named, Page } from "../../parts/layout.tsx";
import { PagedRows } from "../../parts/rows.tsx";
import { Loaded } from "../../parts/states.tsx";
import { Status } from "../../parts/status.tsx";

export function Messages(): ReactNode {
  return (
    <Page title="SQS commands" about="What became of the commands that your systems sent through the queue.">
      <FindOutcome />
      <Card title="Rejected messages" about="They could not be read as a command, so nothing was booked.">
        <PagedRows
          pages={usePages("listRejectedMessages", {}, { every: 30_000 })}
          keyOf={({ messageId }) => messageId}
          empty="None has been rejected."
          columns={[
            {
              title: "Why",
              cell: ({ problem, group }) => <Named name={problem.detail} aside={group && `In the group ${group}`} />,
            },
            { title: "Sent", cell: ({ sentAt }) => time(sentAt) },
          ]}
          actions={({ messageId, body, truncated }) => (
            <Dialog needs="listRejectedMessages" label="Message" title={`Message ${messageId}`}>
              {() => (
                <Code block className="name">
                  {body}
                  {truncated && "…"}
                </Code>
              )}
            </Dialog>
          )}
        />
      </Card>
    </Page>
  );
}

function FindOutcome(): ReactNode {
  const [command = "", setCommand] = useParameter("command");
  const [id = "", setId] = useParameter("id");
  const isAsked = command !== "" && id !== "";
  const query = useRead("getOutcome", [{ command, id }], { enabled: isAsked });
  return (
    <Card title="Find an outcome">
      <Group align="end" gap="sm">
        <SearchBox label="Command" placeholder="Such as placeOrder" value={command} onChange={setCommand} />
        <SearchBox label="Its id" value={id} onChange={setId} />
      </Group>
      {isAsked && (
        <Loaded query={query}>
          {({ state, at, result, problem }) => (
            <>
              <Facts of={{ Outcome: <Status of={state} />, When: time(at), Why: problem?.detail }} />
              <Disclosure summary="The whole answer">
                <Json value={result ?? problem} />
              </Disclosure>
            </>
          )}
        </Loaded>
      )}
    </Card>
  );
}
