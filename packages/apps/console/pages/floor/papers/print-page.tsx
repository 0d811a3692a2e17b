import { Button } from "@mantine/core";
import { Printer } from "lucide-react";
import type { ComponentProps, ReactNode } from "react";
import { Page } from "../../../parts/layout.tsx";
import "./papers.css";

/** A page of which only the children are printed. */
export function PrintPage({ children, actions, ...page }: ComponentProps<typeof Page>): ReactNode {
  const print = (
    <Button leftSection={<Printer size={16} />} onClick={() => window.print()}>
      Print
    </Button>
  );
  return (
    <div className="print-page">
      <Page
        {...page}
        actions={
          <>
            {actions}
            {print}
          </>
        }
      >
        <div className="papers">{children}</div>
      </Page>
    </div>
  );
}
