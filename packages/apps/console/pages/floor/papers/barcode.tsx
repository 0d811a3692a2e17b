import JsBarcode from "jsbarcode";
import type { ReactNode } from "react";

// The narrowest bar is 3 dots of a 203 dpi label printer.
const MODULE_MM = 0.375;
const HEIGHT_MM = 14;
// Code 128 needs ten blank modules at each end.
const QUIET_MODULES = 12;

/** Code 128, which every scanner reads. It is left out if it would be wider than `mostMm`, since it must not shrink. */
export function Barcode({ text, mostMm }: { text: string; mostMm: number }): ReactNode {
  // The library's own drawing uses inline styles, which the content security policy forbids.
  const symbol: { encodings?: { data: string }[] } = {};
  JsBarcode(symbol, text, { format: "CODE128" });
  const modules = symbol.encodings?.[0]?.data ?? "";
  const width = modules.length + 2 * QUIET_MODULES;
  if (width * MODULE_MM > mostMm) return <p>This code is too long for a barcode.</p>;
  const bars = [...modules.matchAll(/1+/g)].map(
    ({ 0: bar, index }) => `M${QUIET_MODULES + index} 0h${bar.length}v1h-${bar.length}z`,
  );
  return (
    <figure className="barcode">
      <svg
        role="img"
        aria-label={`Barcode ${text}`}
        width={`${width * MODULE_MM}mm`}
        height={`${HEIGHT_MM}mm`}
        viewBox={`0 0 ${width} 1`}
        preserveAspectRatio="none"
        shapeRendering="crispEdges"
      >
        <path d={bars.join("")} />
      </svg>
      <figcaption>{text}</figcaption>
    </figure>
  );
}
