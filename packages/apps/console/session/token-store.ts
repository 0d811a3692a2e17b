// The token lasts as long as a tab and never goes in a cookie or an address. A new tab asks the open ones for it.
import type { Schemas } from "#apps/client";

const KEY = "stockyard-token";
const SESSION_KEY = "stockyard-session";

/** A token that was pasted, or one of a person's, with the session that renews it. */
export interface Access {
  token: string;
  session?: Omit<Schemas["Session"], "token">;
}

type Message = { ask: true } | { answer: Access } | { change: Access | undefined };

const tabs = new BroadcastChannel(KEY);
const listeners = new Set<() => void>();
let current = stored();

function stored(): Access | undefined {
  const token = sessionStorage.getItem(KEY);
  return token ? { token, session: JSON.parse(sessionStorage.getItem(SESSION_KEY) ?? "null") ?? undefined } : undefined;
}

export function currentAccess(): Access | undefined {
  return current;
}

/** Stays the same while a session is renewed, and when the same person signs in again. */
export function holderOf({ token, session }: Access): string {
  return session ? JSON.stringify([session.person.id, session.role]) : token;
}

function keep(access: Access | undefined): void {
  current = access;
  if (access) {
    sessionStorage.setItem(KEY, access.token);
    sessionStorage.setItem(SESSION_KEY, JSON.stringify(access.session ?? null));
  } else {
    for (const key of [KEY, SESSION_KEY]) sessionStorage.removeItem(key);
  }
  for (const listener of listeners) listener();
}

/** Signs every tab in or out. */
export function setAccess(access: Access | undefined): void {
  keep(access);
  tabs.postMessage({ change: access });
}

export function setSession({ token, ...session }: Schemas["Session"]): void {
  setAccess({ token, session });
}

export function watchAccess(listener: () => void): () => void {
  listeners.add(listener);
  return () => listeners.delete(listener);
}

tabs.addEventListener("message", ({ data }: MessageEvent<Message>) => {
  if ("change" in data) keep(data.change);
  // A late answer must not undo a sign-in.
  else if ("answer" in data) keep(current ?? data.answer);
  else if (current) tabs.postMessage({ answer: current });
});
if (!current) tabs.postMessage({ ask: true });
