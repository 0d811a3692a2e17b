import * as z from "zod";

/** The job that a change of layout queues. Its handler is with the books, which depend on the network. */
export const REFRESH_JOB = {
  id: "positions.refresh",
  payload: z.object({ layout: z.int(), cursor: z.string().optional() }),
};
