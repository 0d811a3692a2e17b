// The jobs that rebuild positions. Their handlers are with the books, which depend on the code that queues them.
import * as z from "zod";

/** After a change of layout. */
export const REFRESH_JOB = {
  id: "positions.refresh",
  payload: z.object({ layout: z.int(), cursor: z.string().optional() }),
};

/** When a lot or an allocation starts or ends. Sales go by the clock; the job is for listings and events. */
export const LAPSE_JOB = { id: "position.lapse", payload: z.object({ sku: z.string() }) };
