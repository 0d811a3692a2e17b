import { cpSync, existsSync } from "node:fs";
import { join } from "node:path";
import { pathToFileURL } from "node:url";
import { expect, it } from "vitest";
import { ROOT, whenReady } from "../support/process.ts";
import { FIRST_ORDER, project } from "./project.ts";

const repository = project();
const user = project();

/** A repository of the files as they are now, committed or not. */
async function commitWorkingFiles() {
  const listed = await repository.run("git", ["ls-files", "-z", "-co", "--exclude-standard"], { cwd: ROOT });
  for (const path of listed.split("\0").filter((path) => path && existsSync(join(ROOT, path)))) {
    cpSync(join(ROOT, path), join(repository.folder, path));
  }
  const author = ["-c", "user.name=Test", "-c", "user.email=test@example.com", "-c", "commit.gpgsign=false"];
  for (const args of [["init"], ["add", "."], [...author, "commit", "-m", "Test"]]) await repository.run("git", args);
}

it("installs from a git URL into a project without CDK, and serves an order", async () => {
  await commitWorkingFiles();
  await user.run("npm", ["init", "--yes"]);
  await user.run("npm", ["install", `git+${pathToFileURL(repository.folder)}`]);
  expect(existsSync(join(user.folder, "node_modules/aws-cdk-lib"))).toBe(false);

  const service = await whenReady(user.stockyard("start", "--port", "0", "--memory"));
  expect(await service.call("POST", "/v1/orders", FIRST_ORDER)).toMatchObject({
    status: 201,
    body: { status: "open" },
  });
  expect(await (await fetch(`${service.url}/console/`)).text()).toContain("/console/assets/index-");
  service.child.kill("SIGTERM");
  expect(await service.exited).toBe(0);
});
