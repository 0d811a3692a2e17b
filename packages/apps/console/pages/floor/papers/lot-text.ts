import { joined } from "../../../parts/format.ts";

const DAY = new Intl.DateTimeFormat(undefined, { dateStyle: "medium" });

export function lotText({ batch, expiresAt }: { batch?: string; expiresAt?: string }): string {
  return joined([batch && `batch ${batch}`, expiresAt && `expires ${DAY.format(new Date(expiresAt))}`], ", ");
}
