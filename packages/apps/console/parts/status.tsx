import { Badge } from "@mantine/core";
import type { ReactNode } from "react";
import { words } from "./format.ts";

const STATES = {
  brand:
    "active applied created delivered done dispatched enabled fulfilled in_stock marked_as_fulfilled posted ready received shipped success",
  blue: "applying checking in_transit reading updated open packed partially_fulfilled partially_packed processing ready_for_pickup running",
  yellow: "held low not_ready paused pending",
  red: "at_risk deleted failed failure out_of_stock overdue refused",
};

export function Status({ of }: { of: string }): ReactNode {
  const [color = "gray"] = Object.entries(STATES).find(([, states]) => states.split(" ").includes(of)) ?? [];
  return <Badge color={color}>{words(of)}</Badge>;
}
