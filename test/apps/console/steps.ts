import { expect } from "vitest";

export const PATIENCE_MS = 60_000;

export function eventually(read) {
  return expect.poll(read, { timeout: PATIENCE_MS, interval: 50 });
}

export function press(scope, name) {
  return scope.getByRole("button", { name, exact: true }).click();
}

/** Opens a dialog, and gives it once it has taken the focus, which it would otherwise take from an input being filled. */
export async function open(scope, name) {
  await press(scope, name);
  const dialog = (scope.page?.() ?? scope).locator("[role=dialog]");
  // A click is lost if a chart loads above the button, and moves it, between the press and the release.
  await dialog.waitFor({ timeout: 10_000 }).catch(() => press(scope, name));
  await dialog.locator(":focus").waitFor();
  return dialog;
}

/** Presses a dialog's button, and waits for the success that closes it. */
export async function submit(dialog, name) {
  await press(dialog, name);
  await dialog.waitFor({ state: "detached" });
}

/** The next notification's text. It is caught in the page, where it shows for only a few seconds. */
export function nextNotice(page) {
  return page.evaluate(
    () =>
      new Promise((resolve) => {
        new MutationObserver(() => {
          const notice = document.querySelector(".mantine-Notification-root");
          if (notice) resolve(notice.textContent);
        }).observe(document.body, { childList: true, subtree: true });
      }),
  );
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
