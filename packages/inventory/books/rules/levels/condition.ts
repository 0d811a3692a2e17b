/** The conditions in which goods can be seen, and so be counted, received or moved. */
export const SEEN_CONDITIONS = ["sellable", "inspection", "damaged"] as const;
export type SeenCondition = (typeof SEEN_CONDITIONS)[number];

/** `missing` units are on the books, but someone could not find them. The next count says whether they are there. */
export const CONDITIONS = [...SEEN_CONDITIONS, "missing"] as const;
export type Condition = (typeof CONDITIONS)[number];

/** How a lot stores its condition. `defective` keeps it from selling, and `condition` says why. */
export interface ConditionMarks {
  defective?: boolean;
  condition?: Exclude<Condition, "sellable">;
}

/** A lot that was marked defective with no reason is damaged. */
export function conditionOf({ defective, condition }: ConditionMarks): Condition {
  return defective ? (condition ?? "damaged") : "sellable";
}

export function inCondition(condition: Condition = "sellable"): ConditionMarks {
  return condition === "sellable" ? { defective: undefined, condition: undefined } : { defective: true, condition };
}

/** If missing units are there after all, whoever counts takes them for sellable ones. */
export function countedAs(lot: ConditionMarks): SeenCondition {
  const condition = conditionOf(lot);
  return condition === "missing" ? "sellable" : condition;
}

/** Which of a level's units a command means. What is left out does not matter. */
export interface Selection {
  condition?: Condition;
  batch?: string;
}

export function isAmong({ condition, batch }: Selection = {}): (lot: ConditionMarks & { batch?: string }) => boolean {
  return (lot) =>
    (condition === undefined || conditionOf(lot) === condition) && (batch === undefined || lot.batch === batch);
}
