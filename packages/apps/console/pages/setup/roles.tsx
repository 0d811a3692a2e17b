import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { useChoices } from "../../api/description.ts";
import { useAll } from "../../api/reads.ts";
import { useSession } from "../../api/session.ts";
import { useChannels } from "../../api/set-up.ts";
import { Removal } from "../../forms/dialog.tsx";
import { Editor } from "../../forms/editor.tsx";
import { ManyField, TextField } from "../../forms/fields.tsx";
import { useLocationOptions } from "../../forms/set-up-fields.tsx";
import { Named, Page } from "../../parts/layout.tsx";
import { SearchedRows } from "../../parts/searched-rows.tsx";

type Role = Schemas["Role"];

export function Roles(): ReactNode {
  const { caller } = useSession();
  return (
    <Page
      title="Roles"
      about="What people may do once they have signed in, by their groups at your identity provider. A change reaches them within 15 minutes."
      actions={<RoleEditor />}
    >
      <SearchedRows
        query={useAll("listRoles", [])}
        hint="Name, group or scope"
        textsOf={({ id, name, groups, scopes }) => [id, name, ...groups, ...scopes]}
        keyOf={({ id }) => id}
        empty="There are no roles, so no one can sign in without a token."
        columns={[
          { title: "Role", cell: ({ id, name }) => <Named name={name} aside={id} /> },
          { title: "Groups", cell: ({ groups }) => <span className="name">{groups.join(", ")}</span> },
          { title: "Scopes", cell: ({ scopes }) => (scopes.includes("*") ? "All" : scopes.join(", ")) },
          { title: "Locations", cell: ({ locations }) => locations?.join(", ") ?? "All" },
          { title: "Channels", cell: ({ channels }) => channels?.join(", ") ?? "All" },
        ]}
        actions={(role) =>
          role.scopes.every((scope) => caller.grants.includes(scope)) && (
            <>
              <RoleEditor role={role} />
              <Removal
                needs="deleteRole"
                what={`the role ${role.name}`}
                about="People who have no other role lose their access."
                remove={(client) => client.deleteRole(role.id)}
              />
            </>
          )
        }
      />
    </Page>
  );
}

type Form = BodyOf<"putRole">;

function RoleEditor({ role }: { role?: Role }): ReactNode {
  return (
    <Editor
      needs="putRole"
      noun="role"
      keyField={{ name: "id", label: "Id" }}
      saved={role as Form | undefined}
      read={(client, id) => client.getRole(id) as Promise<Form>}
      put={(client, id, body: Form) => client.putRole(id, body)}
    >
      <RoleFields />
    </Editor>
  );
}

function RoleFields(): ReactNode {
  const { caller } = useSession();
  const scopes = useChoices("createToken", "scopes").filter(({ value }) => caller.grants.includes(value));
  const channels = useChannels().data?.map(({ code }) => ({ value: code, label: code }));
  return (
    <>
      <TextField name="name" label="Name" required />
      <ManyField
        name="groups"
        label="Groups"
        description="As your identity provider spells them. Enter ends each"
        required
      />
      <ManyField
        name="scopes"
        label="Scopes"
        options={scopes}
        description="Writing does not include reading. * is every scope"
        required
      />
      <ManyField name="locations" label="Locations" options={useLocationOptions()} placeholder="All" />
      <ManyField name="channels" label="Channels" options={channels} placeholder="All" />
    </>
  );
}
