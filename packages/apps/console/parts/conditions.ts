export const CONDITIONS = {
  sellable: "Sellable",
  inspection: "In inspection",
  damaged: "Damaged",
  missing: "Missing",
};

export type Condition = keyof typeof CONDITIONS;
