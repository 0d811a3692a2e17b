import { createContext, type Dispatch, type SetStateAction, use, useEffect } from "react";

/** Counts the dialogs that are open within a list. */
export const OpenDialogs = createContext<Dispatch<SetStateAction<number>> | undefined>(undefined);

export function useCountAsOpen(isOpen: boolean): void {
  const count = use(OpenDialogs);
  useEffect(() => {
    if (!isOpen) return;
    count?.((open) => open + 1);
    return () => count?.((open) => open - 1);
  }, [count, isOpen]);
}
