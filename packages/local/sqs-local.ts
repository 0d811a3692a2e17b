import { CreateQueueCommand, type SQSClient } from "@aws-sdk/client-sqs";
import { buildApp } from "fauxqs";
import { QUEUES, type QueueName, queueSettings } from "../../infra/topology.ts";
import type { Server } from "./dynamodb-local.ts";

/** Starts an SQS server in this process. It keeps its messages in memory. */
export async function startSqs(): Promise<Server> {
  const app = buildApp({ logger: false });
  // It would otherwise take commands from any web page that guesses its port.
  app.addHook("onRequest", async (request, reply) => (request.headers.origin ? reply.code(403).send() : undefined));
  const endpoint = await app.listen({ host: "127.0.0.1", port: 0 });
  return { endpoint, stop: () => app.close() };
}

export interface LocalQueue {
  url: string;
  arn: string;
}

async function createQueue(sqs: SQSClient, name: string, fifo: boolean, attributes: object = {}): Promise<LocalQueue> {
  const QueueName = fifo ? `${name}.fifo` : name;
  const Attributes = { ...attributes, ...(fifo && { FifoQueue: "true" }) };
  const { QueueUrl = "" } = await sqs.send(new CreateQueueCommand({ QueueName, Attributes }));
  // Its own host name for the queue is under .localhost, which not every system resolves.
  const url = Object.assign(new URL(QueueUrl), { hostname: "127.0.0.1" }).href;
  return { url, arn: `arn:aws:sqs:${await sqs.config.region()}:000000000000:${QueueName}` };
}

export async function ensureQueues(sqs: SQSClient, prefix: string): Promise<Record<QueueName, LocalQueue>> {
  const created = (Object.keys(QUEUES) as QueueName[]).map(async (name) => {
    const { fifo } = QUEUES[name];
    const { visibilitySeconds, maxReceiveCount } = queueSettings(name);
    const deadLetters = await createQueue(sqs, `${prefix}-${name}-dead`, fifo);
    const queue = await createQueue(sqs, `${prefix}-${name}`, fifo, {
      VisibilityTimeout: String(visibilitySeconds),
      RedrivePolicy: JSON.stringify({ deadLetterTargetArn: deadLetters.arn, maxReceiveCount }),
    });
    return [name, queue];
  });
  return Object.fromEntries(await Promise.all(created));
}
