import { setTimeout as sleep } from "node:timers/promises";
import { runningApi } from "#local";
import { MINUTE, Problem, type ProblemDocument, SECOND } from "#values";

const TRIES = 6;
const REQUEST_TIMEOUT = 35 * SECOND;
const UPLOAD_TIMEOUT = 15 * MINUTE;

export interface Api {
  call<T>(method: string, path: string, body?: object): Promise<T>;
  /** Gives the upload's id. */
  upload(file: Buffer): Promise<string>;
}

/** The API at `url`, or else the one that `stockyard start` is serving. A folder's token goes to no other address. */
export function apiOf(flags: { url?: string; data: string }): Api {
  const place = flags.url === undefined ? runningApi(flags.data) : { url: flags.url };
  if (!place) throw new Error(`No shop is running from ${flags.data}. Start one, or name an API with --url.`);
  if (!URL.canParse(place.url) || !place.url.startsWith("http"))
    throw new Error("--url must start with http:// or https://.");
  const token = process.env.STOCKYARD_TOKEN || process.env.STOCKYARD_ADMIN_TOKEN || place.token;
  if (!token) throw new Error("Set STOCKYARD_TOKEN to a token with the scopes inventory:read and inventory:write.");
  const headers = new Headers({ authorization: `Bearer ${token}`, "content-type": "application/json" });

  const call: Api["call"] = async (method, path, body) => {
    const url = place.url.replace(/\/+$/, "") + path;
    return JSON.parse(await send(url, { method, headers, body: JSON.stringify(body) }, REQUEST_TIMEOUT));
  };
  return {
    call,
    async upload(file): Promise<string> {
      const { id, url } = await call<{ id: string; url: string }>("POST", "/v1/uploads", { size: file.length });
      await send(url, { method: "PUT", body: file }, UPLOAD_TIMEOUT);
      return id;
    },
  };
}

/** Every request of an import is safe to repeat. Only the origin is named in an error, since a query can be a secret. */
async function send(url: string, request: RequestInit, timeoutMs: number): Promise<string> {
  const { origin } = new URL(url);
  for (let tries = 1; ; tries++) {
    const answer = await fetch(url, { ...request, signal: AbortSignal.timeout(timeoutMs) })
      .then(async (response) => ({ response, text: await response.text() }))
      .catch((error: Error) => ({ response: undefined, text: ((error.cause as Error) ?? error).message }));
    const { response, text } = answer;
    if (response?.ok) return text;
    if (tries < TRIES && (!response || [429, 502, 503, 504].includes(response.status))) await sleep(125 * 2 ** tries);
    else if (!response) throw new Error(`${origin} did not answer: ${text}`);
    else if (response.headers.get("content-type") === "application/problem+json") throw problemIn(JSON.parse(text));
    else throw new Error(`${origin} answered ${response.status}: ${text.slice(0, 200)}`);
  }
}

function problemIn({ code, detail, errors }: ProblemDocument): Problem {
  return new Problem(code as Problem["code"], detail, errors);
}
