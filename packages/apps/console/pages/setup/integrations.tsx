import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { useAll } from "../../api/reads.ts";
import { useSession } from "../../api/session.ts";
import { FormDialog, Removal } from "../../forms/dialog.tsx";
import { TextField } from "../../forms/fields.tsx";
import { Copyable, Secret } from "../../parts/code.tsx";
import { words } from "../../parts/format.ts";
import { Card, Named, Page } from "../../parts/layout.tsx";
import { LoadedRows } from "../../parts/rows.tsx";
import { Status } from "../../parts/status.tsx";
import { endOf, GRANT_COLUMNS, GrantFields } from "./limits.tsx";
import { VendorSettings } from "./vendor-settings.tsx";

type Integration = Schemas["Integration"];

export function Integrations(): ReactNode {
  const { can } = useSession();
  return (
    <Page title="Integrations" about="For connectors that were written for Magento, Tiendanube or fulfillmenttools.">
      {can("listIntegrations") && <Credentials />}
      {can("getVendorStocks") && <VendorSettings />}
    </Page>
  );
}

function Credentials(): ReactNode {
  const { caller } = useSession();
  return (
    <Card
      title="OAuth credentials"
      about="For a Magento connector that signs its requests. Any other takes a token."
      actions={<NewIntegration />}
    >
      <LoadedRows
        query={useAll("listIntegrations", [])}
        keyOf={({ id }) => id}
        empty="There are none."
        columns={[
          { title: "Integration", cell: ({ id, name }) => <Named name={name} aside={id} /> },
          ...GRANT_COLUMNS,
          { title: "Status", cell: (integration) => <Status of={endOf(integration) ?? "active"} /> },
        ]}
        actions={({ id, name, scopes, revokedAt }) =>
          !revokedAt &&
          scopes.every((scope) => caller.grants.includes(scope)) && (
            <Removal
              needs="revokeIntegration"
              label="Revoke"
              what={`the integration ${name}`}
              about="It stops working at once."
              remove={(client) => client.revokeIntegration(id)}
            />
          )
        }
      />
    </Card>
  );
}

function Secrets({ consumerKey, consumerSecret, accessToken, accessTokenSecret }: Integration): ReactNode {
  if (consumerSecret === undefined) return <Secret value={undefined} />;
  return (
    <>
      Copy these now. They are not shown again.
      {Object.entries({ consumerKey, consumerSecret, accessToken, accessTokenSecret }).map(([name, value = ""]) => (
        <Copyable key={name} label={words(name)} value={value} />
      ))}
    </>
  );
}

function NewIntegration(): ReactNode {
  return (
    <FormDialog
      needs="createIntegration"
      label="New integration"
      look="primary"
      title="New integration"
      verb="Create"
      submit={(client, body: BodyOf<"createIntegration">, id) => client.createIntegration({ id, ...body })}
      outcome={(integration) => <Secrets {...integration} />}
    >
      <TextField name="name" label="Name" required />
      <GrantFields />
    </FormDialog>
  );
}
