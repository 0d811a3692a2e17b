import { Group, Table, VisuallyHidden } from "@mantine/core";
import type { UseQueryResult } from "@tanstack/react-query";
import { type ReactNode, useState } from "react";
import type { Pages } from "../api/pages.ts";
import { OpenDialogs } from "./open-dialogs.ts";
import { Pager, useLocalPages } from "./pager.tsx";
import { Empty, Loaded } from "./states.tsx";

export interface Column<Item> {
  title: string;
  cell(item: Item): ReactNode;
  kind?: "number";
}

/** A column for each figure in `titles`. */
export function numberColumns<Figure extends string, Item>(
  titles: Record<Figure, string>,
  cell: (item: Item, figure: Figure) => ReactNode,
): Column<Item>[] {
  return Object.entries<string>(titles).map(([figure, title]) => ({
    title,
    kind: "number",
    cell: (item) => cell(item, figure as Figure),
  }));
}

export interface Layout<Item> {
  columns: Column<NoInfer<Item>>[];
  /** A row's buttons. */
  actions?(item: NoInfer<Item>): ReactNode;
  /** Needed where a row holds a dialog, which must stay with its item when the list changes. */
  keyOf?(item: Item): string | number;
  empty?: ReactNode;
}

const LOCAL_PAGE_SIZE = 50;

/** The rows stand still while one has a dialog open, which would go, with what was typed, if its row did. */
function Grid<Item>({ items, ...layout }: Layout<Item> & { items: Item[] }): ReactNode {
  const [dialogs, setDialogs] = useState(0);
  const [shown, setShown] = useState(items);
  if (dialogs === 0 && shown !== items) setShown(items);
  return (
    <OpenDialogs value={setDialogs}>
      <Cells {...layout} items={shown} />
    </OpenDialogs>
  );
}

function Cells<Item>({ items, columns, actions, keyOf, empty }: Layout<Item> & { items: Item[] }): ReactNode {
  if (items.length === 0) return <Empty>{empty}</Empty>;
  const isWide = columns.length > 3 || actions;
  return (
    <Table className={isWide ? "rows cards" : "rows"} verticalSpacing={6}>
      <Table.Thead>
        <Table.Tr>
          {columns.map(({ title, kind }) => (
            <Table.Th key={title} data-kind={kind}>
              {title}
            </Table.Th>
          ))}
          {actions && (
            <Table.Th data-kind="actions">
              <VisuallyHidden>Actions</VisuallyHidden>
            </Table.Th>
          )}
        </Table.Tr>
      </Table.Thead>
      <Table.Tbody>
        {items.map((item, at) => (
          <Table.Tr key={keyOf?.(item) ?? at}>
            {columns.map(({ title, kind, cell }) => (
              <Table.Td key={title} data-kind={kind} data-label={title}>
                {cell(item)}
              </Table.Td>
            ))}
            {actions && (
              <Table.Td data-kind="actions" data-label="Actions">
                <Group gap={6}>{actions(item)}</Group>
              </Table.Td>
            )}
          </Table.Tr>
        ))}
      </Table.Tbody>
    </Table>
  );
}

/** Items that are all at hand. */
export function Rows<Item>({ items, ...table }: Layout<Item> & { items: Item[] }): ReactNode {
  const pages = useLocalPages(items, LOCAL_PAGE_SIZE);
  return (
    <>
      <Grid {...table} items={pages.items} />
      <Pager {...pages} />
    </>
  );
}

/** A list that is read whole, and narrowed here. */
export function LoadedRows<Item>(
  props: Layout<Item> & { query: UseQueryResult<Item[]>; where?(item: Item): boolean },
): ReactNode {
  const { query, where = () => true, empty, ...table } = props;
  return (
    <Loaded query={query}>
      {(items) => <Rows {...table} items={items.filter(where)} empty={items.length > 0 ? "Nothing matches." : empty} />}
    </Loaded>
  );
}

/** A list that the service pages. */
export function PagedRows<Item>({ pages, empty, ...table }: Layout<Item> & { pages: Pages<Item> }): ReactNode {
  const { query } = pages;
  const isStale = query.isPlaceholderData;
  const nothing = query.data?.next ? "None so far. Next looks further." : pages.back ? "There are no more." : empty;
  return (
    <>
      <div aria-busy={isStale} style={{ opacity: isStale ? 0.6 : 1 }}>
        <Loaded query={query}>{({ items }) => <Grid {...table} items={items} empty={nothing} />}</Loaded>
      </div>
      <Pager {...pages} />
    </>
  );
}
