import {
  ActionIcon,
  AppShell,
  Box,
  Burger,
  Button,
  Group,
  NavLink,
  Text,
  useComputedColorScheme,
  useMantineColorScheme,
} from "@mantine/core";
import { useMediaQuery } from "@mantine/hooks";
import { LogOut, Moon, Sun } from "lucide-react";
import { type ReactNode, useEffect, useRef, useState } from "react";
import { Link, Navigate, Route, Routes, useLocation } from "react-router";
import { useSession } from "./api/session.ts";
import { Finder } from "./finder.tsx";
import { MENU, PLACES, type Place } from "./navigation.ts";
import { Boundary } from "./parts/boundary.tsx";
import { Page } from "./parts/layout.tsx";
import { Logo } from "./parts/logo.tsx";
import { signOutOrTell, Who } from "./session/account.tsx";

export function Shell(): ReactNode {
  const { can } = useSession();
  const { pathname } = useLocation();
  const [isMenuOpen, setIsMenuOpen] = useState(false);
  const isNarrow = useMediaQuery("(max-width: 61.99em)");
  const main = useRef<HTMLElement>(null);
  const shownPath = useRef(pathname);
  const isOffered = ({ needs }: Place): boolean => needs.some(can);

  // A new page starts at its top, for the keyboard as for the eye.
  useEffect(() => {
    if (shownPath.current === pathname) return;
    shownPath.current = pathname;
    main.current?.focus();
    scrollTo(0, 0);
  }, [pathname]);

  function content(place: Place): ReactNode {
    if (isOffered(place)) return <place.page />;
    if (place.path === "/") return <Navigate to={PLACES.find(isOffered)?.path ?? ""} replace />;
    return <Page title="Not for this token" about="Its scopes do not cover this page." />;
  }

  return (
    <AppShell
      header={{ height: 56 }}
      navbar={{ width: 224, breakpoint: "md", collapsed: { mobile: !isMenuOpen } }}
      padding={{ base: "sm", md: "lg" }}
      transitionDuration={0}
    >
      <AppShell.Header>
        <Button className="skip-link" variant="default" onClick={() => main.current?.focus()}>
          Skip to the page
        </Button>
        <Group h="100%" px={{ base: "xs", sm: "md" }} gap="xs" wrap="nowrap">
          <Burger
            opened={isMenuOpen}
            onClick={() => setIsMenuOpen(!isMenuOpen)}
            hiddenFrom="md"
            size="sm"
            aria-label="Menu"
            aria-expanded={isMenuOpen}
          />
          <Logo shrinks />
          <Finder />
          <Account />
        </Group>
      </AppShell.Header>
      <AppShell.Navbar className="navigation" p="xs" inert={isNarrow && !isMenuOpen} style={{ overflowY: "auto" }}>
        {Object.entries(MENU).map(([heading, entries]) => (
          <Box key={heading} mb="xs" hidden={!entries.some(isOffered)}>
            <Text size="xs" fw={600} c="dimmed" px="sm" py={4}>
              {heading}
            </Text>
            {entries.filter(isOffered).map(({ path, label, icon: Icon }) => (
              <NavLink
                key={path}
                component={Link}
                to={path}
                label={label}
                leftSection={<Icon size={17} />}
                aria-current={pathname === path || pathname.startsWith(`${path}/`) ? "page" : undefined}
                onClick={() => setIsMenuOpen(false)}
              />
            ))}
          </Box>
        ))}
      </AppShell.Navbar>
      <AppShell.Main ref={main} tabIndex={-1}>
        <Boundary key={pathname}>
          <Routes>
            {PLACES.map((place) => (
              <Route key={place.path} path={place.path} element={content(place)} />
            ))}
            <Route path="*" element={<Page title="No such page" about="The menu has all that this token may see." />} />
          </Routes>
        </Boundary>
      </AppShell.Main>
    </AppShell>
  );
}

function Account(): ReactNode {
  const { toggleColorScheme } = useMantineColorScheme({ keepTransitions: true });
  const isDark = useComputedColorScheme() === "dark";
  return (
    <Group ml="auto" gap="xs" wrap="nowrap" miw={0}>
      <Who />
      <ActionIcon
        variant="default"
        size={30}
        aria-label={isDark ? "Use light colours" : "Use dark colours"}
        onClick={() => toggleColorScheme()}
      >
        {isDark ? <Sun size={16} /> : <Moon size={16} />}
      </ActionIcon>
      <Button variant="default" size="xs" flex="none" visibleFrom="xs" onClick={signOutOrTell}>
        Sign out
      </Button>
      <ActionIcon variant="default" size={30} hiddenFrom="xs" aria-label="Sign out" onClick={signOutOrTell}>
        <LogOut size={16} />
      </ActionIcon>
    </Group>
  );
}
