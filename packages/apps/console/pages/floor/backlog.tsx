import { Alert, Button, Group, Stack, Text } from "@mantine/core";
import { CircleAlert, CloudUpload } from "lucide-react";
import { type ReactNode, useState } from "react";
import { counted, joined } from "../../parts/format.ts";
import { Disclosure } from "../../parts/layout.tsx";
import { titleOf } from "./scans/steps.ts";
import { type Booking, changeFloor, type Floor } from "./scans/store.ts";
import { listed } from "./scans/task.ts";
import { Sheet } from "./sheet.tsx";

/** What is not in the books: bookings that wait or were refused, and scans that were not taken. */
export function Backlog({ floor: { outbox, misses } }: { floor: Floor }): ReactNode {
  const { waiting, refused = [] } = Object.groupBy(outbox, ({ refusal }) =>
    refusal === undefined ? "waiting" : "refused",
  );
  return (
    <>
      {refused.map((booking) => (
        <Refused key={booking.id} booking={booking} />
      ))}
      {waiting && (
        <Alert color="yellow" role="status" icon={<CloudUpload />} py="xs" className="name">
          Not sent yet: {waiting.map(({ task }) => titleOf(task)).join("; ")}. Keep this page open, or come back to it.
        </Alert>
      )}
      {misses[0] && (
        <Alert color="red" role="group" aria-label="Scans not taken" py={6}>
          <Group wrap="nowrap" align="start" justify="space-between" gap="xs">
            <Disclosure summary={<b>{counted(misses.length, "scan")} not taken</b>}>
              {misses.toReversed().map(({ id, code, title }) => (
                <div key={id} className="name">
                  <b>{code}</b>: {title}
                </div>
              ))}
            </Disclosure>
            <Button
              size="compact-md"
              flex="none"
              variant="default"
              onClick={() => changeFloor((floor) => ({ ...floor, misses: [] }))}
            >
              Clear
            </Button>
          </Group>
        </Alert>
      )}
    </>
  );
}

function Refused({ booking }: { booking: Booking }): ReactNode {
  const { id, task, refusal } = booking;
  const [isAsking, setIsAsking] = useState(false);
  const replaceWith = (...bookings: Booking[]): void =>
    changeFloor((floor) => ({
      ...floor,
      outbox: floor.outbox.flatMap((one) => (one.id === id ? bookings : one)),
      verdict: undefined,
    }));
  return (
    <Alert color="red" icon={<CircleAlert />} title={`${titleOf(task)} was not booked`} className="name">
      <Stack gap="xs">
        {joined([refusal, task.entries[0] && `Scanned: ${listed(task.entries, 20)}.`], "\n")}
        <Group gap="xs" grow>
          <Button size="md" px="xs" variant="default" onClick={() => setIsAsking(true)}>
            Discard
          </Button>
          <Button size="md" px="xs" onClick={() => replaceWith({ ...booking, refusal: undefined })}>
            Try again
          </Button>
        </Group>
      </Stack>
      {isAsking && (
        <Sheet title={`Discard the scans of ${titleOf(task)}?`} onClose={() => setIsAsking(false)}>
          <Text size="sm">They are kept nowhere else.</Text>
          <Button size="lg" color="red" onClick={() => replaceWith()}>
            Discard them
          </Button>
        </Sheet>
      )}
    </Alert>
  );
}
