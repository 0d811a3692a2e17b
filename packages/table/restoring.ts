import type { DynamoDBRecord } from "aws-lambda";

/** On each item that a restore has written, with a value of that run's own. The next whole write drops it. */
export const RESTORE_MARK = "restoredBy";

/** What a restore writes happened long ago, so nothing may follow from it: no event, no job, no projection. */
export function isFromRestore({ dynamodb }: DynamoDBRecord): boolean {
  const mark = dynamodb?.NewImage?.[RESTORE_MARK]?.S;
  return mark !== undefined && mark !== dynamodb?.OldImage?.[RESTORE_MARK]?.S;
}
