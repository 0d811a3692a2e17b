import * as z from "zod";
import { creatingRoute, type Route, route } from "#platform/http";
import { code, instant, text } from "#platform/values";
import { authorizationRequest, hasProvider } from "./provider.ts";
import { renewSession, signIn, signOut } from "./sessions.ts";

const address = z.url({ protocol: /^https?$/ }).max(8000);
const secret = text(200).min(1);
const checks = { state: secret, nonce: secret, verifier: secret };

const role = code.optional().describe("The one to work in, if the person has it");

const access = z
  .object({
    token: z.string().describe("Works as any other token until `expiresAt`"),
    expiresAt: instant,
    renewal: z.string().describe("The secret that gets the next token, until `endsAt`"),
    endsAt: instant,
    person: z.object({ id: z.string(), name: z.string() }),
    role: z.string().describe("The one that the token has"),
    roles: z.array(z.object({ id: z.string(), name: z.string() })),
  })
  .meta({ id: "Session" });

/** A function of their own serves these, so that a slow provider holds up nothing else. */
export const sessionRoutes: Route[] = [
  route({
    name: "getSignIn",
    method: "GET",
    path: "/v1/sign-in",
    summary: "Ask whether people can sign in through an identity provider",
    scope: "open",
    response: z.object({ hasProvider: z.boolean() }),
    handle: (shop) => ({ hasProvider: hasProvider(shop) }),
  }),
  route({
    name: "startSignIn",
    method: "POST",
    path: "/v1/sign-ins",
    summary: "Get the address of the provider's sign-in page, and the secrets to keep until the person is back",
    scope: "open",
    body: z.strictObject({
      redirectUri: address.describe("One that is registered at the provider"),
      otherAccount: z.boolean().optional().describe("Has the provider ask who it is, even if it knows"),
    }),
    response: z.object({ url: z.string(), ...checks }),
    problems: ["not_found"],
    handle: (shop, { body }) => authorizationRequest(shop, body),
  }),
  creatingRoute({
    name: "createSession",
    method: "POST",
    path: "/v1/sessions",
    summary: "Finish a sign-in",
    scope: "open",
    body: z.strictObject({
      callbackUrl: address.describe("Where the provider sent the person, with its query"),
      ...checks,
      role,
    }),
    response: access,
    problems: ["unauthenticated", "forbidden", "not_found"],
    handle: async (shop, { body }) => ({ result: await signIn(shop, body), repeated: false }),
  }),
  route({
    name: "renewSession",
    method: "POST",
    path: "/v1/session-renewals",
    summary: "Get a session's next token, also for another of the person's roles",
    scope: "open",
    body: z.strictObject({ renewal: secret, role }),
    response: access,
    problems: ["unauthenticated", "forbidden", "not_found"],
    handle: (shop, { body }) => renewSession(shop, body),
  }),
  route({
    name: "signOut",
    method: "POST",
    path: "/v1/sign-outs",
    summary: "End a session",
    scope: "open",
    body: z.strictObject({ renewal: secret, returnTo: address.describe("One that is registered at the provider") }),
    response: z.object({ url: z.string().optional().describe("The page that signs the person out at the provider") }),
    problems: ["not_found"],
    handle: async (shop, { body }) => ({ url: await signOut(shop, body) }),
  }),
];
