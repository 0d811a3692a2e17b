import { arnOf } from "./references.ts";

/** The service that a request was signed for, and its session token. A presigned address has both in its query. */
export function signatureOf({ url, headers }) {
  const query = new URL(url, "http://localhost").searchParams;
  const credential = query.get("X-Amz-Credential") ?? headers.authorization ?? "";
  return {
    service: /([^/]+)\/aws4_request/.exec(credential)?.[1],
    token: query.get("X-Amz-Security-Token") ?? headers["x-amz-security-token"],
    isPresigned: query.has("X-Amz-Credential"),
  };
}

/** The actions, each with its resource, that IAM asks of a request as it is on the wire. */
export function needsOf(request) {
  const { service } = signatureOf(request);
  if (service === "s3") return s3(request);
  const operation = request.headers["x-amz-target"]?.split(".").at(-1);
  const read = JSON_SERVICES[service];
  const needs = read && operation ? read(operation, JSON.parse(request.body)) : [[operation ?? request.method, "*"]];
  return needs.map(([action, resource]) => ({ action: `${service}:${action}`, resource }));
}

const JSON_SERVICES = {
  dynamodb(operation, { TransactItems, RequestItems, TableName, IndexName }) {
    const table = (name) => arnOf("dynamodb", `table/${name}`);
    // A transaction has no action of its own.
    const parts = TransactItems?.flatMap(Object.entries);
    if (parts) return parts.map(([verb, part]) => [`${verb}Item`, table(part.TableName)]);
    if (RequestItems) return Object.keys(RequestItems).map((name) => [operation, table(name)]);
    return [[operation, table(IndexName ? `${TableName}/index/${IndexName}` : TableName)]];
  },
  sqs: (operation, { QueueUrl = "" }) => [[operation.replace(/Batch$/, ""), arnOf("sqs", QueueUrl.split("/").at(-1))]],
  secretsmanager: (operation, { SecretId }) => [[operation, SecretId]],
};

const ON_OBJECTS = { GET: "GetObject", HEAD: "GetObject", PUT: "PutObject", DELETE: "DeleteObject" };
const PLAIN_PARAMETER = /^(x-id$|x-amz-|response-)/i;
const ASKS_MORE = /^x-amz-(acl|copy-source|grant-|tagging|object-lock-)/i;

/** Whatever is more than a plain read, write or deletion of an object needs an action that no role has. */
function s3({ method, url, headers }) {
  const { pathname, searchParams } = new URL(url, "http://localhost");
  const path = decodeURIComponent(pathname.slice(1));
  const parameters = [...searchParams.keys()];
  const isPlain =
    /\/./.test(path) &&
    parameters.every((name) => PLAIN_PARAMETER.test(name)) &&
    ![...parameters, ...Object.keys(headers)].some((name) => ASKS_MORE.test(name));
  return [{ action: `s3:${(isPlain && ON_OBJECTS[method]) || `Unknown${method}`}`, resource: arnOf("s3", path) }];
}

/** S3 says that an object is missing only to those who may list its bucket. */
export function needsOfMissingObject({ url }) {
  return [{ action: "s3:ListBucket", resource: arnOf("s3", url.split("/")[1]) }];
}
