// A person's token lasts minutes. It is renewed when the API refuses it, so no clock has to be right and no timer has
// to survive a sleeping tablet. A refused request has changed nothing, and is sent again.
import { Problem } from "#apps/client";
import { anyone } from "./provider.ts";
import { type Access, currentAccess, holderOf, setSession, watchAccess } from "./token-store.ts";

const MOST_RENEWALS = 3;
const TIMEOUT_MS = 35_000;

/** Tabs take turns, since each new token ends the one before. */
export function renew({ token, session }: Access, role?: string): Promise<void> {
  return navigator.locks.request("stockyard-renewal", async () => {
    if (!session || (role === undefined && currentAccess()?.token !== token)) return;
    const renewed = await anyone.renewSession({ renewal: session.renewal, role });
    // Someone may have signed out meanwhile.
    if (currentAccess()?.session?.renewal === session.renewal) setSession(renewed);
  });
}

/** A `fetch` with the holder's present token. When their session has ended, it waits for them to sign in again. */
export function fetchAs(holder: string, onEnded: (access: Access, why: string) => void): typeof fetch {
  return async (address, options) => {
    let signal = options?.signal;
    for (let renewals = 0; ; renewals++) {
      const access = currentAccess();
      // What one person began is never sent in the name of the next.
      if (!access || holderOf(access) !== holder) return refusal(401, "unauthenticated", "You are signed out.");
      const headers = new Headers(options?.headers);
      headers.set("authorization", `Bearer ${access.token}`);
      const response = await fetch(address, { ...options, headers, signal });
      if (response.status !== 401 || renewals === MOST_RENEWALS) return response;
      if (!access.session) {
        onEnded(access, "Your token is no longer valid.");
        return response;
      }
      try {
        await renew(access);
      } catch (error) {
        if (!(error instanceof Problem)) throw error;
        if (![401, 403, 404].includes(error.status)) return refusal(error.status, error.code, error.message);
        onEnded(access, error.message);
        await replaced(access);
      }
      // The time that the client allowed may have gone in waiting.
      signal = AbortSignal.timeout(TIMEOUT_MS);
    }
  };
}

function replaced(access: Access): Promise<void> {
  return new Promise((resolve) => {
    const check = (): void => {
      if (currentAccess()?.token === access.token) return;
      stop();
      resolve();
    };
    const stop = watchAccess(check);
    check();
  });
}

function refusal(status: number, code: string, detail: string): Response {
  return Response.json({ code, detail }, { status, headers: { "content-type": "application/problem+json" } });
}
