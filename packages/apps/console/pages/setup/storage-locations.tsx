import { Badge } from "@mantine/core";
import type { ReactNode } from "react";
import type { BodyOf, Schemas } from "#apps/client";
import { usePages } from "../../api/pages.ts";
import { Removal } from "../../forms/dialog.tsx";
import { Editor } from "../../forms/editor.tsx";
import { CheckField, TextField } from "../../forms/fields.tsx";
import { Within } from "../../forms/state.tsx";
import { Card, Named } from "../../parts/layout.tsx";
import { PagedRows } from "../../parts/rows.tsx";

type StorageLocation = Schemas["StorageLocation"];

function goodsOn({ traits = {} }: StorageLocation): ReactNode {
  if (traits.PICKABLE === false) return <Badge color="red">Not pickable</Badge>;
  return traits.ACCESSIBLE === false ? <Badge color="red">Not accessible</Badge> : <Badge>On sale</Badge>;
}

export function StorageLocations({ location }: { location: string }): ReactNode {
  return (
    <Card
      title="Storage locations"
      about="Its shelves and bins. Lots are put on them, and pick lists go by their codes."
      actions={<ShelfEditor location={location} />}
    >
      <PagedRows
        pages={usePages("listStorageLocations", {}, { of: [location] })}
        keyOf={({ code }) => code}
        empty="It has none."
        columns={[
          { title: "Storage location", cell: ({ code, name }) => <Named name={code} aside={name} /> },
          { title: "Goods on it", cell: goodsOn },
        ]}
        actions={(shelf) => (
          <>
            <ShelfEditor location={location} shelf={shelf} />
            <Removal
              needs="deleteStorageLocation"
              what={`the storage location ${shelf.code}`}
              about="No lot may be on it."
              remove={(client) => client.deleteStorageLocation(location, shelf.code)}
            />
          </>
        )}
      />
    </Card>
  );
}

function editable({
  location: _,
  createdAt: __,
  updatedAt: ___,
  ...shelf
}: StorageLocation): BodyOf<"putStorageLocation"> {
  return shelf;
}

function ShelfEditor({ location, shelf }: { location: string; shelf?: StorageLocation }): ReactNode {
  return (
    <Editor
      needs="putStorageLocation"
      noun="storage location"
      keyField={{ name: "code", label: "Code", placeholder: "Such as A-01" }}
      saved={shelf && editable(shelf)}
      read={(client, code) => client.getStorageLocation(location, code).then(editable)}
      put={(client, code, body: BodyOf<"putStorageLocation">) => client.putStorageLocation(location, code, body)}
    >
      <TextField name="name" label="Name" required />
      <Within name="traits">
        <CheckField name="PICKABLE" label="Pickable" byDefault />
        <CheckField name="ACCESSIBLE" label="Accessible" description="Its goods sell only while it is both" byDefault />
        <CheckField name="KEEP_ON_ZERO" label="Keep emptied lots" />
      </Within>
    </Editor>
  );
}
