import { existsSync } from "node:fs";
import { cp } from "node:fs/promises";
import { join } from "node:path";
import { ROOT } from "../support/cli";
import { succeed } from "./scratch";

/** Makes `repository` a new git repository of the working tree's tracked and new files. */
export async function snapshotCheckout(repository: string): Promise<void> {
  const listed = await succeed(["git", "ls-files", "-z", "--cached", "--others", "--exclude-standard"], ROOT);
  const paths = listed.split("\0").filter((path) => path && existsSync(join(ROOT, path)));
  for (const path of paths) await cp(join(ROOT, path), join(repository, path));
  const settings = ["user.name=Test", "user.email=test@example.invalid", "commit.gpgsign=false"];
  const git = (...args: string[]) => succeed(["git", ...settings.flatMap((text) => ["-c", text]), ...args], repository);
  await git("init", "--quiet");
  await git("add", ".");
  await git("commit", "--quiet", "--no-verify", "--message=Snapshot");
}
