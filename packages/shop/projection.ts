import type { Context, DynamoDBBatchResponse, DynamoDBRecord, DynamoDBStreamEvent } from "aws-lambda";
import { type Change, toChange } from "#table";
import { forInvocation } from "./open.ts";
import type { Shop } from "./shop.ts";

/** Derives something from the stream. It must come to the same end when changes repeat or arrive out of order. */
export interface Projection {
  /** The type of item that it follows. */
  type: string;
  project(shop: Shop, changes: Change[]): Promise<void>;
}

export type StreamHandler = (event: DynamoDBStreamEvent, context: Context) => Promise<DynamoDBBatchResponse>;

/** Gives each projection its changes of a batch together, so that it can skip figures that are already outdated. */
export function streamHandler(shop: Shop, projections: readonly Projection[]): StreamHandler {
  return async ({ Records }, context) => {
    const invoked = forInvocation(shop, context);
    const failed = await Promise.all(
      projections.map(async (projection) => {
        const records = Records.filter((record) => typesIn(record).includes(projection.type));
        try {
          if (records.length > 0) await projection.project(invoked, records.map(toChange));
          return [];
        } catch (error) {
          invoked.log.error("A projection failed", { type: projection.type, error });
          return records.slice(0, 1);
        }
      }),
    );
    // Lambda replays everything from the lowest of these on.
    return {
      batchItemFailures: failed.flat().map(({ dynamodb }) => ({ itemIdentifier: dynamodb?.SequenceNumber ?? "" })),
    };
  };
}

function typesIn({ dynamodb }: DynamoDBRecord): (string | undefined)[] {
  return [dynamodb?.NewImage?.type?.S, dynamodb?.OldImage?.type?.S];
}
