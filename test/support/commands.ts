import { randomUUID } from "node:crypto";
import { SendMessageCommand, SQSClient } from "@aws-sdk/client-sqs";

/** Sends messages to a local command queue, as a producer does. */
export function producerFor(QueueUrl) {
  const credentials = { accessKeyId: "local", secretAccessKey: "local" };
  const sqs = new SQSClient({ region: "us-east-1", endpoint: new URL(QueueUrl).origin, credentials, maxAttempts: 1 });
  return (message, MessageGroupId = "one-group") => {
    const MessageBody = typeof message === "string" ? message : JSON.stringify(message);
    const ids = { MessageGroupId, MessageDeduplicationId: randomUUID() };
    return sqs.send(new SendMessageCommand({ QueueUrl, MessageBody, ...ids }));
  };
}
