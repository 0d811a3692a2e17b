import { once } from "node:events";
import { createServer, request as httpRequest } from "node:http";
import { buffer } from "node:stream/consumers";
import { needsOf, needsOfMissingObject, signatureOf } from "./needs.ts";

const JSON_TYPE = { "content-type": "application/x-amz-json-1.1" };
const DENIED = { status: 403, headers: JSON_TYPE, body: JSON.stringify({ __type: "AccessDeniedException" }) };

/**
 * The one AWS endpoint that the functions know. It notes in `calls` what each request needs, and passes on to the local
 * `servers` only what `isAllowed`. A function is known by its session token. Secrets Manager is `secrets`, by ARN.
 */
export async function openFrontDoor({ servers, secrets, isAllowed }) {
  const calls = [];

  async function answer(request) {
    const { service, token: caller, isPresigned } = signatureOf(request);
    function admit(needs) {
      const judged = needs.map((need) => ({ caller, ...need, isPresigned, isAllowed: isAllowed(caller, need) }));
      calls.push(...judged);
      return judged.every((call) => call.isAllowed);
    }
    if (!admit(needsOf(request))) return DENIED;
    if (service === "secretsmanager") {
      const SecretString = secrets[JSON.parse(request.body).SecretId];
      return { status: 200, headers: JSON_TYPE, body: JSON.stringify({ SecretString }) };
    }
    const answered = await forward(servers[service], request);
    return service === "s3" && answered.status === 404 && !admit(needsOfMissingObject(request)) ? DENIED : answered;
  }

  const server = createServer(async (incoming, response) => {
    try {
      const { method, url, headers } = incoming;
      const answered = await answer({ method, url, headers, body: await buffer(incoming) });
      response.writeHead(answered.status, answered.headers).end(answered.body);
    } catch (error) {
      response.writeHead(502).end(error.stack);
    }
  });
  server.keepAliveTimeout = 0;
  await once(server.listen(0, "127.0.0.1"), "listening");
  return {
    url: `http://127.0.0.1:${server.address().port}`,
    calls,
    close() {
      server.closeAllConnections();
      server.close();
    },
  };
}

async function forward(server, { method, url, headers: { expect: _, ...headers }, body }) {
  const [response] = await once(httpRequest(server + url, { method, headers }).end(body), "response");
  return { status: response.statusCode, headers: response.headers, body: await buffer(response) };
}
