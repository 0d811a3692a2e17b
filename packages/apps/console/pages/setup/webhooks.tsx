import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { useChoices } from "../../api/description.ts";
import { useAll } from "../../api/reads.ts";
import { Removal } from "../../forms/dialog.tsx";
import { Editor } from "../../forms/editor.tsx";
import { CheckField, ManyField, TextField } from "../../forms/fields.tsx";
import { Secret } from "../../parts/code.tsx";
import { Named, Page } from "../../parts/layout.tsx";
import { address, ButtonTo } from "../../parts/links.tsx";
import { SearchedRows } from "../../parts/searched-rows.tsx";
import { Status } from "../../parts/status.tsx";

export function Webhooks(): ReactNode {
  return (
    <Page title="Webhooks" about="Signed calls to your systems when something happens." actions={<WebhookEditor />}>
      <SearchedRows
        query={useAll("listWebhooks", [])}
        hint="Name or address"
        textsOf={({ id, url }) => [id, url]}
        keyOf={({ id }) => id}
        empty="There are no webhooks."
        columns={[
          { title: "Webhook", cell: ({ id, url }) => <Named name={id} aside={url} /> },
          { title: "Events", cell: ({ events }) => events?.join(", ") ?? "All" },
          { title: "Status", cell: ({ enabled }) => <Status of={enabled ? "enabled" : "disabled"} /> },
        ]}
        actions={(webhook) => (
          <>
            <ButtonTo
              to={address("/webhooks/deliveries", { webhook: webhook.id })}
              needs="listDeliveries"
              label="Deliveries"
            />
            <WebhookEditor webhook={webhook} />
            <Removal
              needs="deleteWebhook"
              what={`the webhook ${webhook.id}`}
              about="What it has not yet been sent is dropped."
              remove={(client) => client.deleteWebhook(webhook.id)}
            />
          </>
        )}
      />
    </Page>
  );
}

function WebhookEditor({ webhook }: { webhook?: Schemas["Webhook"] }): ReactNode {
  const events = useChoices("putWebhook", "events");
  return (
    <Editor
      needs="putWebhook"
      noun="webhook"
      keyField={{ name: "webhook", label: "Name" }}
      saved={webhook && editable(webhook)}
      read={(client, id) => client.getWebhook(id).then(editable)}
      put={(client, id, body: BodyOf<"putWebhook">) => client.putWebhook(id, body)}
      outcome={({ secret }) => !webhook && <Secret value={secret} />}
    >
      <TextField name="url" label="Address" placeholder="https://" required />
      <ManyField name="events" label="Events" placeholder="All of them" options={events} />
      <CheckField name="enabled" label="Enabled" byDefault />
    </Editor>
  );
}

function editable({ id, url, events, enabled, etag }: Schemas["Webhook"]): BodyOf<"putWebhook"> & { webhook: string } {
  return { webhook: id, url, enabled, etag, events: events as BodyOf<"putWebhook">["events"] };
}
