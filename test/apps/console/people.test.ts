// These have a shop of their own, whose clock they move. The console never looks at its own.
import { afterAll, beforeAll, describe, expect, it, onTestFinished, vi } from "vitest";
import { serveHttp } from "#apps/local";
import { HOUR } from "#platform/values";
import { startProvider } from "../../support/provider.ts";
import { openTestShop } from "../../support/shop.ts";
import { build } from "../client/build.ts";
import { launchChromium } from "./chromium.ts";
import { eventually, fill, input, open, PATIENCE_MS, press, submit } from "./steps.ts";

let browser: Awaited<ReturnType<typeof launchChromium>>;
beforeAll(async () => {
  build();
  browser = await launchChromium();
});
afterAll(() => browser.close());

async function openConsole(path) {
  const person = (name, groups) => ({ name, email: `${name.toLowerCase()}@example.com`, email_verified: true, groups });
  const provider = await startProvider({
    owner: person("Owner", ["owners", "staff"]),
    clerk: person("Clerk", ["clerks"]),
  });
  const shop = await openTestShop({ environment: provider.environment() });
  // The browser drops a cookie that the provider dates in its past.
  vi.setSystemTime(Math.max(Date.now(), vi.getRealSystemTime()));
  const { endpoint: url, stop } = await serveHttp(shop.gateway, 0);
  provider.open(url);
  await shop.ok("PUT", "/v1/roles/owner", { name: "Owner", groups: ["owners"], scopes: ["*"] });

  const context = await browser.newContext({ reducedMotion: "reduce" });
  context.setDefaultTimeout(PATIENCE_MS);
  const faults = [];
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("console", (message) => /Content Security/.test(message.text()) && faults.push(message.text()));
  onTestFinished(async () => {
    await context.close();
    await stop();
    expect(faults).toEqual([]);
  });
  const page = await context.newPage();
  await page.goto(`${url}/console/${path}`);
  await press(page, "Sign in with your account");
  return { shop, provider, page, url };
}

async function atProvider(page, account) {
  await page.getByLabel("Account", { exact: true }).fill(account);
  await press(page, "Continue");
}

async function newRole(page, id) {
  const dialog = await open(page, "New role");
  await fill(dialog, { Id: id, Name: "Reader", Groups: "staff" });
  await page.keyboard.press("Enter");
  await input(dialog, "Scopes").pressSequentially("inventory:r");
  await page.getByRole("option", { name: "inventory:read" }).click();
  await input(dialog, "Name").click();
  return dialog;
}

async function signInAgain(page) {
  const opening = page.context().waitForEvent("page");
  await page.getByRole("link", { name: "Sign in again" }).click();
  return opening;
}

describe("a person in the console", () => {
  it("signs in at a deep link, is renewed unawares, changes roles, and signs out at the provider too", async () => {
    const { shop, page, url } = await openConsole("roles?search=e");
    await atProvider(page, "owner");
    await page.getByRole("heading", { name: "Roles" }).waitFor();
    expect(page.url()).toBe(`${url}/console/roles?search=e`);

    const dialog = await newRole(page, "reader");
    shop.advance(2 * HOUR);
    await submit(dialog, "Save");
    expect(await shop.ok("GET", "/v1/roles/reader")).toMatchObject({ groups: ["staff"], scopes: ["inventory:read"] });

    shop.advance(HOUR);
    await page.reload();
    await press(page, "Change your role");
    await page.getByRole("menuitem", { name: "Reader" }).click();
    await page.getByRole("heading", { name: /^Not for/ }).waitFor();

    await press(page, "Sign out");
    await press(page, "Leave");
    await press(page, "Sign in with your account");
    await page.getByRole("heading", { name: "The provider" }).waitFor();
  });

  it("keeps what they entered when the session ends, and saves it once they are back, but not as the next person", async () => {
    const { shop, provider, page } = await openConsole("roles");
    await atProvider(page, "owner");
    await page.getByText("Owner · Owner").waitFor();
    // It comes first, so a new session would begin in it.
    await shop.ok("PUT", "/v1/roles/auditor", { name: "Auditor", groups: ["staff"], scopes: ["tokens:read"] });
    await newRole(page, "kept");
    shop.advance(12 * HOUR);
    await press(page, "Save");
    await page.getByRole("link", { name: "Sign in again" }).and(page.locator(":focus")).waitFor();
    await page.keyboard.press("Escape");
    await signInAgain(page);
    await page.getByRole("row", { name: /kept/ }).waitFor();

    await newRole(page, "dropped");
    shop.advance(12 * HOUR);
    await press(page, "Save");
    provider.people.clerk.groups = ["owners"];
    await page.context().clearCookies();
    await atProvider(await signInAgain(page), "clerk");
    await page.getByText("Clerk · Owner").waitFor();
    await eventually(() => page.getByRole("dialog").count()).toBe(0);
    expect((await shop.list("/v1/roles")).map(({ id }) => id)).toEqual(["auditor", "kept", "owner"]);
  });

  it("is told that they have no role, and can try again or take another account", async () => {
    const { shop, page } = await openConsole("inventory");
    await atProvider(page, "clerk");
    await page.getByRole("alert").getByText("Clerk has no role in this shop.").waitFor();
    expect(page.url()).not.toContain("code=");
    await press(page, "Use another account");
    await atProvider(page, "clerk");
    await page.getByRole("alert").waitFor();

    await shop.ok("PUT", "/v1/roles/clerk", { name: "Clerk", groups: ["clerks"], scopes: ["inventory:read"] });
    await press(page, "Try again");
    await page.getByRole("heading", { name: "Inventory" }).waitFor();
  });
});
