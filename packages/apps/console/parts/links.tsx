import { Anchor, Button } from "@mantine/core";
import type { ReactNode } from "react";
import { Link } from "react-router";
import type { OperationName } from "#apps/client";
import { useSession } from "../api/session.ts";
import { LOOKS, type Offer } from "./action.tsx";

/** Names go in the query, where a slash or a percent sign survives the gateway. */
export function address(path: string, query: Record<string, string | number | undefined>): string {
  const pairs = Object.entries(query).flatMap(([name, value]) => (value === undefined ? [] : [[name, `${value}`]]));
  return `${path}?${new URLSearchParams(pairs)}`;
}

/** Plain text for a token that could not read the page. */
export function To({ to, needs, children }: { to: string; needs?: OperationName; children: ReactNode }): ReactNode {
  const { can } = useSession();
  if (needs && !can(needs)) return <span className="name">{children}</span>;
  return (
    <Anchor component={Link} to={to} className="name" fw={500}>
      {children}
    </Anchor>
  );
}

export function ButtonTo({ to, needs, label, look = "small" }: Offer & { to: string }): ReactNode {
  if (!useSession().can(needs)) return null;
  return (
    <Button component={Link} to={to} {...LOOKS[look]}>
      {label}
    </Button>
  );
}

export function orderPage(id: string): string {
  return address("/orders/order", { id });
}

export function OrderLink({ id }: { id: string }): ReactNode {
  return (
    <To to={orderPage(id)} needs="getOrder">
      {id}
    </To>
  );
}

export function stocktakePage(id: string): string {
  return address("/stocktakes/stocktake", { id });
}

export function StocktakeLink({ id }: { id: string }): ReactNode {
  return (
    <To to={stocktakePage(id)} needs="getStocktake">
      {id}
    </To>
  );
}
