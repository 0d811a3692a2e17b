import { randomUUID } from "node:crypto";
import { afterAll, afterEach, beforeAll, expect, inject } from "vitest";
import { emulate, poll, serveHttp, startSqs } from "#local";
import { build } from "../client/build.ts";
import { ADMIN_TOKEN } from "../support/shop.ts";
import { launchChromium } from "./chromium.ts";
import { plugins } from "./plugins.ts";

const PATIENCE_MS = 60_000;

export const WIDE = { width: 1280, height: 800 };
export const NARROW = { width: 375, height: 700 };

/** The shop that all browser tests share, so each names its own things. Its clock is the real one, like the browser's. */
export const shop = {};

export const faults = [];

export function shareShopAndBrowser() {
  const running = new AsyncDisposableStack();
  afterAll(() => running.disposeAsync());
  afterEach(async () => {
    await Promise.all(shop.context.pages().map((page) => page.close()));
    expect(faults.splice(0)).toEqual([]);
  });
  beforeAll(async () => {
    build();
    const { createClient } = await import("stockyard/client");
    const sqs = running.adopt(await startSqs(), ({ stop }) => stop());
    const endpoints = { ...inject("endpoints"), sqs: sqs.endpoint };
    const log = { info() {}, warn() {}, error: console.error };
    const environment = { STOCKYARD_ALLOWED_NETWORKS: "127.0.0.1/32" };
    const place = { name: `test-${randomUUID()}`, endpoints, environment };
    const { gateway, sources } = await emulate({ ...place, adminToken: ADMIN_TOKEN, config: { plugins }, log });
    const background = running.adopt(new AbortController(), (controller) => controller.abort());
    for (const source of Object.values(sources)) poll(source, log, background.signal);
    const { endpoint: url } = running.adopt(await serveHttp(gateway, 0), ({ stop }) => stop());
    const browser = running.adopt(await launchChromium(), (one) => one.close());
    const api = createClient({ url, token: ADMIN_TOKEN });
    const context = await browser.newContext({ locale: "en-US", reducedMotion: "reduce" });
    context.setDefaultTimeout(PATIENCE_MS);
    watch(context, [url, endpoints.s3]);
    Object.assign(shop, { url, api, context });

    await api.putLocation("east", { name: "East" });
    await api.putLocation("west", { name: "West" });
    await api.putStock(2, { name: "Web", locations: ["east", "west"] });
    await api.putChannel("web", { stock: 2 });
  });
}

/** Every test fails on any policy violation, script error or request to another host. */
function watch(context, origins) {
  context.on("weberror", (error) => faults.push(error.error().message));
  context.on("dialog", (dialog) => faults.push(`A script opened a dialog: ${dialog.message()}`));
  context.on("console", (message) => {
    // Chromium logs a violation as an error, and so it does every refusal of the API.
    if (message.type() === "error" && !message.text().startsWith("Failed to load resource"))
      faults.push(message.text());
  });
  context.on("request", (request) => {
    if (!origins.includes(new URL(request.url()).origin)) faults.push(`A request to ${request.url()}`);
  });
}

/** A new tab, which is closed after the test. */
export async function visit(path, { token = ADMIN_TOKEN, viewport = WIDE } = {}) {
  const page = await shop.context.newPage();
  await page.setViewportSize(viewport);
  if (token) await page.addInitScript((secret) => sessionStorage.setItem("stockyard-token", secret), token);
  await page.goto(`${shop.url}/console/${path}`);
  return page;
}

export function eventually(read) {
  return expect.poll(read, { timeout: PATIENCE_MS, interval: 50 });
}

export function press(scope, name) {
  return scope.getByRole("button", { name, exact: true }).click();
}

/** Opens a dialog and gives it. */
export async function open(scope, name) {
  await press(scope, name);
  return (scope.page?.() ?? scope).getByRole("dialog");
}

/** Presses a dialog's button, and waits for the success that closes it. */
export async function submit(dialog, name) {
  await press(dialog, name);
  await dialog.waitFor({ state: "detached" });
}

/** By the name that a screen reader gives it. */
export function input(scope, name) {
  const named = (role) => scope.getByRole(role, { name, exact: true });
  return named("textbox").or(named("combobox")).or(named("searchbox")).or(named("checkbox"));
}

export async function fill(scope, values) {
  for (const [name, value] of Object.entries(values)) {
    const field = input(scope, name);
    if (typeof value === "boolean") await field.setChecked(value);
    else if (await field.evaluate(({ tagName }) => tagName === "SELECT")) await field.selectOption(`${value}`);
    else await field.fill(`${value}`);
  }
}

export function card(page, name) {
  return page.getByRole("region", { name, exact: true });
}

export function group(scope, name) {
  return scope.getByRole("group", { name, exact: true });
}

export function row(scope, text) {
  return scope.getByRole("row").filter({ hasText: text });
}

/** The text of each row of the tables in `scope`, with its cells a bar apart and its buttons left out. */
export function rowsOf(scope) {
  return scope.locator("tbody tr").evaluateAll((rows) =>
    rows.map((one) =>
      [...one.querySelectorAll(":scope > :not([data-kind=actions])")]
        .map((cell) =>
          [...cell.children].some(({ tagName }) => tagName === "DIV")
            ? [...cell.childNodes].map((part) => part.textContent).join(" ")
            : cell.textContent,
        )
        .map((text) => text.replace(/\s+/g, " "))
        .filter(Boolean)
        .join(" | "),
    ),
  );
}

/** The inputs that are marked as wrong, by name, each with what a screen reader is told about it. */
export function marks(scope) {
  return scope
    .locator("[aria-invalid=true]")
    .evaluateAll((inputs) =>
      Object.fromEntries(
        inputs.map((one) => [
          one.name,
          document.getElementById(one.getAttribute("aria-describedby").split(" ")[0]).textContent,
        ]),
      ),
    );
}

export function count(sku, onHand) {
  return shop.api.count({
    counts: Object.entries(onHand).map(([location, quantity]) => ({ sku, location, quantity })),
  });
}

export async function onHand(sku) {
  const { items } = await shop.api.listLevels({ sku });
  return Object.fromEntries(items.map((level) => [level.location, level.onHand]));
}
