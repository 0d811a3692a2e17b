import { Checkbox } from "@mantine/core";
import type { ReactNode } from "react";
import { useSearchParams } from "react-router";
import type { Client, Schemas } from "#apps/client";
import { useItems } from "../../../api/items.ts";
import { useLoad } from "../../../api/reads.ts";
import { useLocations } from "../../../api/set-up.ts";
import { useParameter } from "../../../parts/filters.tsx";
import { addressLine, counted, joined, quantity, time, total } from "../../../parts/format.ts";
import { address } from "../../../parts/links.tsx";
import { Empty, Failure, Loaded } from "../../../parts/states.tsx";
import { Barcode } from "./barcode.tsx";
import { lotText } from "./lot-text.ts";
import { PrintPage } from "./print-page.tsx";

type PickList = Schemas["PickList"];
type NameOf = (sku: string) => ReactNode;

/** Orders' ids can be too long for fifty of them to fit an address. */
export function papersPage(location: string, barcodes: readonly string[]): string {
  return `/picking/print?${new URLSearchParams([["location", location], ...barcodes.map((code) => ["slip", code])])}`;
}

async function pickListOf(client: Client, location: string, barcode: string[]): Promise<PickList> {
  const { items } = await client.listWaitingFulfillments(location, { barcode });
  if (items.length === 0) return { location, rows: [], fulfillments: [] };
  return client.makePickList(location, {
    fulfillments: items.map(({ orderId, fulfillmentId }) => ({ orderId, fulfillmentId })),
  });
}

export function PickPapers(): ReactNode {
  const [parameters] = useSearchParams();
  const [location = ""] = useParameter("location");
  const [without, setWithout] = useParameter<"list" | "slips">("without");
  const slips = parameters.getAll("slip");
  const query = useLoad(["makePickList", location, slips], (client) => pickListOf(client, location, slips), {
    enabled: location !== "" && slips.length > 0,
  });
  const choice = (part: "list" | "slips", label: string): ReactNode => (
    <Checkbox
      label={label}
      mr="xs"
      checked={without !== part}
      onChange={() => setWithout(without === part ? undefined : part)}
    />
  );
  return (
    <PrintPage
      title="Pick list and packing slips"
      under={["Picking", address("/picking", { location })]}
      actions={
        <>
          {choice("list", "Pick list")}
          {choice("slips", "Slips")}
        </>
      }
    >
      {query.isEnabled ? (
        <Loaded query={query}>{(list) => <Papers list={list} asked={slips.length} without={without} />}</Loaded>
      ) : (
        <Empty>Choose the orders to print under Picking.</Empty>
      )}
    </PrintPage>
  );
}

function Papers({ list, asked, without }: { list: PickList; asked: number; without?: string }): ReactNode {
  const { fulfillments, rows, location } = list;
  const itemOf = useItems([...new Set(fulfillments.flatMap(({ lines }) => lines.map(({ sku }) => sku)))]);
  const place = useLocations().data?.find(({ code }) => code === location);
  const nameOf: NameOf = (sku) => (
    <>
      <b>{sku}</b> <bdi className="item-name">{itemOf(sku)?.name}</bdi>
    </>
  );
  const gone = asked - fulfillments.length;
  return (
    <>
      {gone > 0 && <Failure>Left out, since they no longer wait here: {counted(gone, "order")}.</Failure>}
      {without !== "list" && rows[0] && <List list={list} place={place?.name ?? location} nameOf={nameOf} />}
      {without !== "slips" &&
        fulfillments.map((slip, at) => (
          <Slip
            key={slip.barcode}
            slip={slip}
            box={fulfillments[1] && at + 1}
            from={joined([place?.name ?? location, addressLine(place)], "\n")}
            nameOf={nameOf}
          />
        ))}
    </>
  );
}

/** Each order has the number of a box on the picker's cart, which its slip has too. */
function List({
  list: { rows, fulfillments },
  place,
  nameOf,
}: {
  list: PickList;
  place: string;
  nameOf: NameOf;
}): ReactNode {
  const boxOf = ({ orderId, fulfillmentId }: PickList["rows"][number]["for"][number]): number =>
    1 + fulfillments.findIndex((slip) => slip.orderId === orderId && slip.id === fulfillmentId);
  const isBatch = fulfillments.length > 1;
  return (
    <section className="paper" aria-label="Pick list">
      <h2>Pick list</h2>
      <p>
        {joined([
          place,
          counted(fulfillments.length, "order"),
          counted(total(rows.map((row) => row.quantity)), "unit"),
          time(Date.now()),
        ])}
      </p>
      <table>
        <thead>
          <tr>
            <th>Shelf</th>
            <th>Item</th>
            <th data-kind="number">Take</th>
            {isBatch && <th>Into box</th>}
            <th data-kind="tick">Done</th>
          </tr>
        </thead>
        <tbody>
          {rows.map((row) => (
            <tr key={JSON.stringify(row)}>
              <td data-kind="shelf">{row.storageLocation ?? "–"}</td>
              <td>
                {nameOf(row.sku)} <small>{row.notOnHand ? "not on hand in the books" : lotText(row)}</small>
              </td>
              <td data-kind="number">{quantity(row.quantity)}</td>
              {isBatch && (
                <td>
                  {row.for.map((share) => (
                    <span key={boxOf(share)} className="share">
                      <span className="box">{boxOf(share)}</span> × {quantity(share.quantity)}{" "}
                    </span>
                  ))}
                </td>
              )}
              <td data-kind="tick" />
            </tr>
          ))}
        </tbody>
      </table>
      <ul>
        {fulfillments.map(({ barcode, orderId, recipient }, at) => (
          <li key={barcode}>
            {isBatch && <span className="box">{at + 1}</span>} <b>{orderId}</b> {recipient?.name}
          </li>
        ))}
      </ul>
    </section>
  );
}

interface SlipProps {
  slip: PickList["fulfillments"][number];
  box?: number;
  from: string;
  nameOf: NameOf;
}

function Slip({ slip, box, from, nameOf }: SlipProps): ReactNode {
  const { orderId, barcode, placedAt, recipient, destination, shipping = {}, lines } = slip;
  const isPickup = shipping.type === "pickup";
  const facts = {
    [isPickup ? "For pickup by" : "To"]: joined([recipient?.name, !isPickup && addressLine(destination)], "\n"),
    From: from,
    Ordered: time(placedAt),
    Shipping: joined([shipping.carrier, shipping.option], ", "),
  };
  return (
    <section className="paper" aria-label={`Packing slip of ${orderId}`}>
      <header>
        <div>
          <p>Packing slip {box && <span className="box">{box}</span>}</p>
          <h2>Order {orderId}</h2>
        </div>
        <Barcode text={barcode} mostMm={100} />
      </header>
      <dl>
        {Object.entries(facts).map(
          ([name, value]) =>
            value && (
              <div key={name}>
                <dt>{name}</dt>
                <dd>{value}</dd>
              </div>
            ),
        )}
      </dl>
      <table>
        <thead>
          <tr>
            <th>Item</th>
            <th data-kind="number">Quantity</th>
          </tr>
        </thead>
        <tbody>
          {lines.map((line) => (
            <tr key={line.sku}>
              <td>{nameOf(line.sku)}</td>
              <td data-kind="number">{quantity(line.quantity)}</td>
            </tr>
          ))}
        </tbody>
      </table>
    </section>
  );
}
