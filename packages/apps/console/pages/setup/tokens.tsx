import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { useAll } from "../../api/reads.ts";
import { useSession } from "../../api/session.ts";
import { FormDialog, Removal } from "../../forms/dialog.tsx";
import { TextField } from "../../forms/fields.tsx";
import { Secret } from "../../parts/code.tsx";
import { joined, time } from "../../parts/format.ts";
import { Aside, Named, Page } from "../../parts/layout.tsx";
import { SearchedRows } from "../../parts/searched-rows.tsx";
import { Status } from "../../parts/status.tsx";
import { endOf, GRANT_COLUMNS, GrantFields } from "./limits.tsx";

type Token = Schemas["Token"];

const REASONS: Record<Token["readiness"]["reason"], string> = {
  unaffected: "It has no scope that this bears on",
  quiet: "It has lately used nothing deprecated",
  new: "Too new to tell",
  deprecated_use: "It has used",
};

export function Tokens(): ReactNode {
  const { caller } = useSession();
  return (
    <Page
      title="Tokens"
      about="Who may call the API. Readiness says whether a token's app can be trusted with several Tiendanube locations."
      actions={<NewToken />}
    >
      <SearchedRows
        query={useAll("listTokens", [])}
        hint="Name, id, scope or limit"
        textsOf={({ id, name, scopes, locations = [], channels = [] }) => [
          id,
          name,
          ...scopes,
          ...locations,
          ...channels,
        ]}
        keyOf={({ id }) => id}
        empty="There are no tokens."
        columns={[
          {
            title: "Token",
            cell: ({ id, name }) => <Named name={name} aside={joined([id, id === caller.id && "yours"])} />,
          },
          ...GRANT_COLUMNS,
          {
            title: "Readiness",
            cell: (token) => {
              const end = endOf(token);
              return end ? <Status of={end} /> : <Readiness {...token.readiness} />;
            },
          },
        ]}
        actions={({ id, name, scopes, revokedAt }) =>
          !revokedAt &&
          scopes.every((scope) => caller.grants.includes(scope)) && (
            <Removal
              needs="revokeToken"
              label="Revoke"
              what={`the token ${name}`}
              about={
                id === caller.id
                  ? "This is the token that you are signed in with. It stops working at once."
                  : "It stops working at once."
              }
              remove={(client) => client.revokeToken(id)}
            />
          )
        }
      />
    </Page>
  );
}

function Readiness({ ready, reason, readyAt, deprecatedUses }: Token["readiness"]): ReactNode {
  const features = reason === "deprecated_use" && deprecatedUses.map(({ feature }) => feature).join(", ");
  return (
    <>
      <Status of={ready ? "ready" : "not_ready"} />
      <Aside>{joined([REASONS[reason], features], " ")}</Aside>
      <Aside>{readyAt && `Ready on ${time(readyAt)} at the earliest`}</Aside>
    </>
  );
}

function NewToken(): ReactNode {
  return (
    <FormDialog
      needs="createToken"
      label="New token"
      look="primary"
      title="New token"
      verb="Create"
      submit={(client, body: BodyOf<"createToken">, id) => client.createToken({ id, ...body })}
      outcome={({ token }) => <Secret value={token} />}
    >
      <TextField name="name" label="Name" required />
      <TextField
        name="id"
        label="Id"
        placeholder="A random one"
        description="The ledger names it as the one who booked"
      />
      <GrantFields />
    </FormDialog>
  );
}
