// The pure part of counts, for the rules of other packages.
export { movedBy } from "./count-row.ts";
