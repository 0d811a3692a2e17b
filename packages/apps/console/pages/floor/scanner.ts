import { useEffect, useEffectEvent } from "react";

// A scanner leaves a few milliseconds between keys, and a thumb ten times as many.
const SCANNER_GAP_MS = 50;
const SHORTEST_BURST = 3;
// After this long, what was typed is a stray key and not the start of a code.
const STALE_MS = 3000;

function isField(target: EventTarget | null): target is HTMLInputElement {
  return target instanceof HTMLElement && target.matches("textarea, input:not([type=checkbox], [type=radio])");
}

/**
 * Hears a scanner that types a code and then Enter or Tab, wherever the focus is. A field keeps what is typed into it,
 * unless it is for a quantity: there a burst of keys is a scan, and the field gets its value back.
 */
export function useScanner(onScan: (code: string) => void): void {
  const scanned = useEffectEvent(onScan);
  useEffect(() => {
    let [code, lastAt, valueBefore] = ["", 0, ""];
    function onKeyDown(event: KeyboardEvent): void {
      const { key = "", target, timeStamp } = event;
      const field = isField(target) ? target : undefined;
      if (field && field.inputMode !== "decimal") return;
      if (timeStamp - lastAt > (field ? SCANNER_GAP_MS : STALE_MS)) code = "";
      // Windows reports AltGr as Control with Alt.
      if ([...key].length === 1 && !event.metaKey && event.ctrlKey === event.altKey) {
        if (key === " " && !code) return;
        if (!code) valueBefore = field?.value ?? "";
        code += key;
        lastAt = timeStamp;
        // Or the keys would press the button, or choose in the list, that has the focus.
        if (!field) event.preventDefault();
      } else if (key === "Enter" || key === "Tab") {
        const whole = code.trim();
        code = "";
        if (whole.length < (field ? SHORTEST_BURST : 1)) return;
        event.preventDefault();
        event.stopPropagation();
        if (field) field.value = valueBefore;
        // The scan may disable what has the focus, and a browser drops the keys that go to a disabled control.
        if (target instanceof HTMLElement) target.blur();
        scanned(whole);
      }
    }
    addEventListener("keydown", onKeyDown, { capture: true });
    return () => removeEventListener("keydown", onKeyDown, { capture: true });
  }, []);
}
