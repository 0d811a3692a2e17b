import { ActionIcon, Box, Button, Fieldset, Group, Stack, Text } from "@mantine/core";
import { ArrowDown, ArrowUp, type LucideIcon, Plus, Split, X } from "lucide-react";
import { type ReactNode, useRef, useState } from "react";
import { flushSync } from "react-dom";
import { Pager, useLocalPages } from "../parts/pager.tsx";
import { type Name, useValue, Within } from "./state.tsx";

interface Props<Item> {
  name: Name;
  label: string;
  description?: string;
  /** What one item is called, such as "line". */
  noun: string;
  /** What a new item starts as. */
  blank?: Item | ((items: Item[]) => Item);
  isOrdered?: boolean;
  /** No item can be added, and the last one cannot be removed. */
  isClosed?: boolean;
  /** Makes two items of one, if it can be divided. */
  split?(item: Item): Item[] | undefined;
  /** Gives each item a frame, for items of more than one row. */
  isFramed?: boolean;
  /** The item's fields, named relative to it. */
  children(at: number): ReactNode;
}

type Change = <Element>(elements: Element[], added: Element) => Element[];

// An order may have 2,000 lines, and every key press draws each input that is shown.
const PAGE_SIZE = 20;
const INPUT = ":is(input, select, textarea)";

let lastKey = 0;

export function ListField<Item>(props: Props<Item>): ReactNode {
  const { name, label, description, noun, blank, isOrdered, isClosed, isFramed, split, children } = props;
  const [items = [], setItems] = useValue<Item[]>(name);
  // Keys move with their items, so that the focus and half-typed text do.
  const [knownKeys, setKeys] = useState<number[]>([]);
  const keys = items.map((_, at) => knownKeys[at] ?? -1 - at);
  const pages = useLocalPages(keys, PAGE_SIZE);
  const list = useRef<HTMLDivElement>(null);

  /** Afterwards the focus is on `part` of the item at `at`. */
  function edit(change: Change, at: number, part: string, changed?: Item[]): void {
    flushSync(() => {
      setItems(changed ?? change(items, (blank instanceof Function ? blank(items) : blank) as Item));
      setKeys(change(keys, ++lastKey));
      pages.turnToItem(at);
    });
    const focus = at < 0 ? ":scope > button" : `:scope > [data-at="${at}"] ${part}`;
    list.current?.querySelector<HTMLElement>(focus)?.focus();
  }

  function move(from: number, to: number): void {
    // The focus stays on the arrow that was pressed, or at either end goes to the other.
    const arrow = to > from && to + 1 in items ? ":nth-child(2)" : ":enabled";
    edit(
      (all) => all.toSpliced(from, 1).toSpliced(to, 0, ...all.slice(from, from + 1)),
      to,
      `> :last-child > ${arrow}`,
    );
  }

  const add = (): void => edit((all, added) => [...all, added], items.length, INPUT);
  const divide = (at: number, halves: Item[]): void =>
    edit((all, added) => all.toSpliced(at + 1, 0, added), at + 1, INPUT, items.toSpliced(at, 1, ...halves));
  const remove = (at: number): void => edit((all) => all.toSpliced(at, 1), Math.min(at, items.length - 2), INPUT);

  return (
    <Fieldset legend={label} variant="unstyled" styles={{ legend: { fontWeight: 600, marginBottom: 4 } }}>
      <Stack ref={list} gap="xs">
        {description && (
          <Text size="xs" c="dimmed">
            {description}
          </Text>
        )}
        {pages.items.map((key, onPage) => {
          const at = pages.start + onPage;
          const item = `${noun} ${at + 1}`;
          const halves = split?.(items[at] as Item);
          return (
            <Box key={key} role="group" aria-label={item} className="list-item" data-at={at} data-framed={isFramed}>
              <Within name={[name, at].flat()}>{children(at)}</Within>
              <Group gap={0} wrap="nowrap">
                {isOrdered && (
                  <Tool icon={ArrowUp} title={`Move ${item} up`} onClick={at > 0 && (() => move(at, at - 1))} />
                )}
                {isOrdered && (
                  <Tool
                    icon={ArrowDown}
                    title={`Move ${item} down`}
                    onClick={at + 1 in items && (() => move(at, at + 1))}
                  />
                )}
                {split && (
                  <Tool icon={Split} title={`Split ${item}`} onClick={!!halves && (() => divide(at, halves))} />
                )}
                <Tool
                  icon={X}
                  title={`Remove ${item}`}
                  onClick={!(isClosed && items.length === 1) && (() => remove(at))}
                />
              </Group>
            </Box>
          );
        })}
        <Pager {...pages} />
        {!isClosed && (
          <Button variant="light" size="xs" mr="auto" leftSection={<Plus size={14} />} onClick={add}>
            Add {noun}
          </Button>
        )}
      </Stack>
    </Fieldset>
  );
}

function Tool({
  icon: Icon,
  title,
  onClick,
}: {
  icon: LucideIcon;
  title: string;
  onClick: false | (() => void);
}): ReactNode {
  return (
    <ActionIcon
      variant="subtle"
      color="gray"
      bg={onClick ? undefined : "none"}
      aria-label={title}
      title={title}
      disabled={!onClick}
      onClick={onClick || undefined}
    >
      <Icon size={16} />
    </ActionIcon>
  );
}
