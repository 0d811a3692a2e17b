import { spawn } from "node:child_process";
import { once } from "node:events";
import { mkdtempSync, rmSync } from "node:fs";
import { tmpdir } from "node:os";
import { join, resolve } from "node:path";
import { onTestFinished, vi } from "vitest";

export const ROOT = resolve(import.meta.dirname, "../..");
export const EVENTUALLY = { timeout: 120_000, interval: 100 };

export function scratchFolder(whenDone = onTestFinished) {
  const folder = mkdtempSync(join(tmpdir(), "stockyard-test-"));
  whenDone(() => rmSync(folder, { recursive: true, force: true }));
  return folder;
}

/** Runs a command in a process group of its own, as a terminal does. One that several tests share needs its own `whenDone`. */
export function launch(command, args, { env = {}, cwd = ROOT, whenDone = onTestFinished } = {}) {
  const child = spawn(command, args, {
    cwd,
    detached: true,
    env: { ...process.env, STOCKYARD_ADMIN_TOKEN: "", ...env },
  });
  let output = "";
  for (const stream of [child.stdout, child.stderr]) {
    stream.on("data", (text) => {
      output += text;
    });
  }
  function signalGroup(signal) {
    try {
      return process.kill(-child.pid, signal);
    } catch {
      return false;
    }
  }
  whenDone(() => signalGroup("SIGKILL"));
  let hasExited = false;
  const exited = once(child, "close").then(([code]) => {
    hasExited = true;
    return code;
  });
  return {
    child,
    signalGroup,
    output: () => output,
    /** Settles once every process that holds its output has gone. */
    exited,
    async printed(pattern) {
      const missing = () => Promise.reject(new Error(`No ${pattern} in:\n${output}`));
      await vi.waitFor(() => hasExited || pattern.test(output) || missing(), EVENTUALLY);
      return pattern.exec(output) ?? missing();
    },
  };
}

export function stockyard(args, options?) {
  return launch(process.execPath, [join(ROOT, "bin/stockyard.js"), ...args], options);
}

/** Waits for a started service's greeting, and gives a way to call it. */
export async function whenReady(service) {
  const [, url, token] = await service.printed(/ready at (\S+)\nAdmin token: (\S+)/);
  async function call(method, path, body?) {
    const headers = { authorization: `Bearer ${token}`, "content-type": "application/json" };
    const response = await fetch(url + path, { method, headers, body: body && JSON.stringify(body) });
    return { status: response.status, body: await response.json().catch(() => undefined) };
  }
  return { ...service, url, token, call };
}
