import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { useLocations } from "../../api/set-up.ts";
import { Removal } from "../../forms/dialog.tsx";
import { Editor } from "../../forms/editor.tsx";
import { CheckField, NumberField, TextField } from "../../forms/fields.tsx";
import { AddressFields } from "../../forms/set-up-fields.tsx";
import { Given } from "../../forms/state.tsx";
import { PluginField } from "../../forms/subform.tsx";
import { addressLine, words } from "../../parts/format.ts";
import { Columns, Named, Page } from "../../parts/layout.tsx";
import { address, ButtonTo, To } from "../../parts/links.tsx";
import { SearchedRows } from "../../parts/searched-rows.tsx";
import { Status } from "../../parts/status.tsx";
import { RemoteIdField } from "./remote-id.tsx";

export function Locations(): ReactNode {
  return (
    <Page title="Locations" about="The places that hold goods." actions={<LocationEditor />}>
      <SearchedRows
        query={useLocations()}
        hint="Name, code or address"
        textsOf={(location) => [location.code, location.name, addressLine(location)]}
        keyOf={({ code }) => code}
        empty="There are no locations."
        columns={[
          {
            title: "Name",
            cell: ({ code, name }) => (
              <Named
                name={
                  <To to={address("/inventory", { location: code })} needs="listLevels">
                    {name}
                  </To>
                }
                aside={code}
              />
            ),
          },

          {
            title: "Address",
            cell: (location) => (
              <Named name={addressLine({ ...location, street: undefined })} aside={location.street} />
            ),
          },
          { title: "Provider", cell: ({ provider }) => words(provider?.id ?? "local") },
          { title: "Status", cell: ({ enabled }) => <Status of={enabled ? "enabled" : "disabled"} /> },
        ]}
        actions={(location) => (
          <>
            <ButtonTo
              to={address("/locations/location", { code: location.code })}
              needs="getLocation"
              label="Shelves and pickup"
            />
            <LocationEditor location={location} />
            <Removal
              needs="deleteLocation"
              what={`the location ${location.code}`}
              about="One that has ever held goods can only be disabled."
              remove={(client) => client.deleteLocation(location.code)}
            />
          </>
        )}
      />
    </Page>
  );
}

function LocationEditor({ location }: { location?: Schemas["Location"] }): ReactNode {
  return (
    <Editor
      needs="putLocation"
      noun="location"
      keyField={{ name: "code", label: "Code", description: "Files and the API know it by this. It cannot be changed" }}
      saved={location}
      read={(client, code) => client.getLocation(code)}
      put={(client, code, body: BodyOf<"putLocation">) => client.putLocation(code, body)}
    >
      <TextField name="name" label="Name" required />
      <CheckField name="enabled" label="Enabled" description="A disabled location's goods are not sold" byDefault />
      <AddressFields />
      <Columns width={9}>
        <NumberField name="latitude" label="Latitude" placeholder="From the address" />
        <NumberField name="longitude" label="Longitude" placeholder="From the address" />
      </Columns>
      <PluginField
        name="provider"
        label="Provider"
        description="The system that keeps its counts"
        kind="locationProvider"
        placeholder="The default"
      />
      <Given name={[]}>
        {(values?: Schemas["Location"]) => (values?.provider ?? values?.remoteId) && <RemoteIdField />}
      </Given>
    </Editor>
  );
}
