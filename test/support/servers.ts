import { startDynamoDb } from "#local";

/** One DynamoDB Local for the whole run. Each test makes a table of its own in it. */
export default async function setup(project) {
  const dynamoDb = await startDynamoDb();
  project.provide("endpoints", { dynamoDb: dynamoDb.endpoint });
  return dynamoDb.stop;
}
