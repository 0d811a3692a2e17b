import { ActionIcon, Menu, Text } from "@mantine/core";
import { notifications } from "@mantine/notifications";
import { Check, UserRound } from "lucide-react";
import { type ReactNode, useSyncExternalStore } from "react";
import { useSession } from "../api/session.ts";
import { joined } from "../parts/format.ts";
import { messageOf } from "../parts/states.tsx";
import { signOut } from "./provider.ts";
import { renew } from "./renewal.ts";
import { currentAccess, watchAccess } from "./token-store.ts";

function tell(title: string): (error: unknown) => void {
  return (error) => notifications.show({ color: "red", title, message: messageOf(error), autoClose: false });
}

export function signOutOrTell(): void {
  signOut().catch(tell("You may still be signed in at your identity provider"));
}

/** Who is signed in, and for a person with several roles, the choice of one. */
export function Who(): ReactNode {
  const { caller } = useSession();
  const access = useSyncExternalStore(watchAccess, currentAccess);
  const { role, roles = [] } = access?.session ?? {};
  return (
    <>
      <Text size="sm" c="dimmed" truncate visibleFrom="sm">
        {joined([caller.name, roles.find(({ id }) => id === role)?.name])}
      </Text>
      {access && roles.length > 1 && (
        <Menu position="bottom-end">
          <Menu.Target>
            <ActionIcon variant="default" size={30} aria-label="Change your role">
              <UserRound size={16} />
            </ActionIcon>
          </Menu.Target>
          <Menu.Dropdown>
            <Menu.Label>Work as</Menu.Label>
            {roles.map(({ id, name }) => (
              <Menu.Item
                key={id}
                aria-current={id === role}
                rightSection={id === role && <Check size={16} />}
                onClick={() => renew(access, id).catch(tell("Your role was not changed"))}
              >
                {name}
              </Menu.Item>
            ))}
          </Menu.Dropdown>
        </Menu>
      )}
    </>
  );
}
