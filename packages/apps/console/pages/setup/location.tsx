import type { ReactNode } from "react";
import { Navigate } from "react-router";
import { useRead } from "../../api/reads.ts";
import { useParameter } from "../../parts/filters.tsx";
import { addressLine, joined } from "../../parts/format.ts";
import { Page } from "../../parts/layout.tsx";
import { address, ButtonTo } from "../../parts/links.tsx";
import { Loaded } from "../../parts/states.tsx";
import { PickupPoint } from "./pickup-point.tsx";
import { StorageLocations } from "./storage-locations.tsx";

export function LocationPage(): ReactNode {
  const [code = ""] = useParameter("code");
  const query = useRead("getLocation", [code], { enabled: code !== "" });
  if (!code) return <Navigate to="/locations" replace />;
  return (
    <Page
      title={query.data?.name ?? code}
      under={["Locations", "/locations"]}
      about={<span className="name">{joined([code, addressLine(query.data)])}</span>}
      actions={
        <>
          <ButtonTo
            to={address("/floor/labels", { location: code })}
            needs="listStorageLocations"
            label="Shelf labels"
            look="plain"
          />
          <ButtonTo to={address("/inventory", { location: code })} needs="listLevels" label="Its goods" look="plain" />
        </>
      }
    >
      <Loaded query={query}>
        {(location) => (
          <>
            <PickupPoint location={location} />
            <StorageLocations location={location.code} />
          </>
        )}
      </Loaded>
    </Page>
  );
}
