/** Wraps a command so that it runs, with the same process id, as the ordinary user `tester` in the given groups. */
export function asTester(command: string[], groups: string[] = []): string[] {
  const membership = `--groups=${["tester", ...groups].join(",")}`;
  return ["setpriv", "--reuid=tester", "--regid=tester", membership, "env", "HOME=/home/tester", ...command];
}
