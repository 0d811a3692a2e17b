import type { ReactNode } from "react";
import { useAll } from "../../../api/reads.ts";
import { SearchBox, useParameter } from "../../../parts/filters.tsx";
import { address } from "../../../parts/links.tsx";
import { Empty, Loaded } from "../../../parts/states.tsx";
import { labelOf } from "../scans/shelf-label.ts";
import { folded } from "../scans/task.ts";
import { Barcode } from "./barcode.tsx";
import { PrintPage } from "./print-page.tsx";

export function ShelfLabels(): ReactNode {
  const [location = ""] = useParameter("location");
  const [start = "", setStart] = useParameter("start");
  const query = useAll("listStorageLocations", [location, { limit: 1000 }], { enabled: location !== "" });
  return (
    <PrintPage
      title="Shelf labels"
      about={location}
      under={["Picking", address("/picking", { location })]}
      actions={<SearchBox label="Codes that start with" value={start} onChange={setStart} />}
    >
      {query.isEnabled ? (
        <Loaded query={query}>
          {(all) => {
            const shelves = all.filter(({ code }) => folded(code).startsWith(folded(start)));
            if (shelves.length === 0) return <Empty>There is no such storage location here.</Empty>;
            return (
              <section className="paper labels" aria-label="Labels">
                {shelves.map(({ code, name }) => (
                  <div key={code}>
                    <h2>{code}</h2>
                    <p>{name !== code && name}</p>
                    <Barcode text={labelOf(code)} mostMm={175} />
                  </div>
                ))}
              </section>
            );
          }}
        </Loaded>
      ) : (
        <Empty>Choose a location under Picking.</Empty>
      )}
    </PrintPage>
  );
}
