import { adjustmentTypes } from "#inventory";
import type { Plugin } from "#plugins";

export const BUILT_INS: Plugin[] = [...adjustmentTypes];
