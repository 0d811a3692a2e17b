import type { ReactNode } from "react";
import type { Schemas } from "#apps/client";
import { useChoices } from "../../api/description.ts";
import { useSession } from "../../api/session.ts";
import { useChannels } from "../../api/set-up.ts";
import { ManyField, TimeField } from "../../forms/fields.tsx";
import { useLocationOptions } from "../../forms/set-up-fields.tsx";
import { time } from "../../parts/format.ts";
import { Aside } from "../../parts/layout.tsx";
import type { Column } from "../../parts/rows.tsx";

/** What tokens and integrations have in common. */
type Holder = Omit<Schemas["Token"], "readiness">;

export function endOf({ revokedAt, expiresAt }: Holder): "revoked" | "expired" | undefined {
  if (revokedAt) return "revoked";
  return expiresAt && Date.parse(expiresAt) <= Date.now() ? "expired" : undefined;
}

export const GRANT_COLUMNS: Column<Holder>[] = [
  {
    title: "Scopes",
    cell: ({ scopes, locations, channels }) => (
      <>
        {scopes.includes("*") ? "All" : scopes.join(", ")}
        <Aside>{locations && `Only at ${locations.join(", ")}`}</Aside>
        <Aside>{channels && `Only through ${channels.join(", ")}`}</Aside>
      </>
    ),
  },
  {
    title: "Created",
    cell: ({ createdAt, expiresAt }) => (
      <>
        {time(createdAt)}
        <Aside>{expiresAt && `Until ${time(expiresAt)}`}</Aside>
      </>
    ),
  },
  { title: "Last used", cell: ({ lastUsedAt }) => (lastUsedAt ? time(lastUsedAt) : "No use on record") },
];

/** It offers no more than the caller holds. A caller who may not read the set-up types the codes. */
export function GrantFields(): ReactNode {
  const { caller } = useSession();
  const scopes = useChoices("createToken", "scopes").filter(({ value }) => caller.grants.includes(value));
  const locations = useLocationOptions();
  const channels = useChannels().data?.map(({ code }) => code);
  const isLimited = caller.operations !== undefined;
  const placeholder = isLimited ? "The same as yours" : "No limit";
  return (
    <>
      <ManyField
        name="scopes"
        label="Scopes"
        options={scopes}
        description="Writing does not include reading. * is every scope"
        required
      />
      {(!isLimited || caller.locations) && (
        <ManyField
          name="locations"
          label="Locations"
          options={locations ?? caller.locations?.slice()}
          placeholder={placeholder}
          description="For a warehouse or its ERP: only their goods, and their part of each order"
        />
      )}
      {(!isLimited || caller.channels) && (
        <ManyField
          name="channels"
          label="Channels"
          options={channels ?? caller.channels?.slice()}
          placeholder={placeholder}
          description="For a storefront: only their orders, and what they can sell"
        />
      )}
      <TimeField name="expiresAt" label="Expires" />
    </>
  );
}
