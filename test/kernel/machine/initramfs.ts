import { chmod, copyFile, cp, mkdir, rm } from "node:fs/promises";
import { dirname, join } from "node:path";
import { $ } from "bun";
import { writeEtc } from "./etc";
import { kernelFiles } from "./kernel-cache";
import type { Machine } from "./machine";

/** Writes the cached base image followed by this machine's own files: the kernel unpacks one archive after another. */
export async function writeInitramfs(path: string, { system, architecture = "x64", files = {} }: Machine) {
  const root = `${path}.contents`;
  await writeEtc(join(root, "files/etc"), system);
  for (const [guestPath, hostPath] of Object.entries(files)) {
    const destination = join(root, "files", guestPath);
    await mkdir(dirname(destination), { recursive: true });
    await cp(hostPath, destination, { recursive: true, dereference: true });
  }
  await copyFile(join(import.meta.dir, "init.sh"), join(root, "init"));
  await chmod(join(root, "init"), 0o755);
  // The guest's ordinary user must be able to read them whatever the host's umask is.
  await $`chmod -R a+rX ${root}`;

  await copyFile(kernelFiles(architecture).baseImage, path);
  await $`sh -c ${'find . | cpio --quiet --create --format=newc --owner=0:0 >>"$0"'} ${path}`.cwd(root);
  await rm(root, { recursive: true });
}
