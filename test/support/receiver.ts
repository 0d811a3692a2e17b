import { once } from "node:events";
import { createServer } from "node:http";
import { text } from "node:stream/consumers";
import { onTestFinished } from "vitest";

/** The operator's setting that lets a shop call a receiver. */
export const ALLOW_LOOPBACK = { STOCKYARD_ALLOWED_NETWORKS: "127.0.0.1/32" };

/** A loopback server that keeps what it is sent. `answer` gives `{status?, headers?, body?}`, or never settles. */
export async function startReceiver(answer = (_request) => ({})) {
  const requests = [];
  const server = createServer(async (request, response) => {
    const received = { method: request.method, url: request.url, headers: request.headers, body: await text(request) };
    requests.push(received);
    const { status = 200, headers, body } = await answer(received);
    response.writeHead(status, headers).end(typeof body === "object" ? JSON.stringify(body) : body);
  });
  await once(server.listen(0, "127.0.0.1"), "listening");
  onTestFinished(() => {
    server.closeAllConnections();
    server.close();
  });
  return { url: `http://127.0.0.1:${server.address().port}`, requests };
}
