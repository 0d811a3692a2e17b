// The way to the identity provider and back.
import { clientFor } from "../api/session.ts";
import { currentAccess, setAccess, setSession } from "./token-store.ts";

const TRIP = "stockyard-sign-in";
const HOME = `${location.origin}/console/`;

/** Within the console. The first is registered at the provider. */
export const ARRIVAL = "/signed-in";
export const AGAIN = "/sign-in-again";

interface Trip {
  state: string;
  nonce: string;
  verifier: string;
  /** The page that the person wanted. */
  page: string;
}

export const anyone = clientFor();

export async function leaveForProvider(page: string, { otherAccount = false } = {}): Promise<void> {
  const { url, ...checks } = await anyone.startSignIn({ redirectUri: HOME + ARRIVAL.slice(1), otherAccount });
  sessionStorage.setItem(TRIP, JSON.stringify({ ...checks, page } satisfies Trip));
  location.assign(url);
}

/** The page that the person wanted before they left. */
export function wantedPage(): string {
  return JSON.parse(sessionStorage.getItem(TRIP) ?? "{}").page ?? "/";
}

export async function arrive(callbackUrl: string): Promise<void> {
  const trip: Trip | null = JSON.parse(sessionStorage.getItem(TRIP) ?? "null");
  if (!trip) throw new Error("This sign-in was not begun in this tab, or is over. Please sign in again.");
  const { page: _, ...checks } = trip;
  sessionStorage.removeItem(TRIP);
  // Another role would start the waiting tab afresh.
  setSession(await anyone.createSession({ callbackUrl, ...checks, role: currentAccess()?.session?.role }));
}

/** On a shared computer the next person must not get in by the provider's cookie, so that session ends too. */
export async function signOut(): Promise<void> {
  const renewal = currentAccess()?.session?.renewal;
  setAccess(undefined);
  if (!renewal) return;
  const { url } = await anyone.signOut({ renewal, returnTo: HOME });
  if (url) location.assign(url);
}
