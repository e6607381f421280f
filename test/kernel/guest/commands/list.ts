import { describe, expect, test } from "bun:test";
import { chmodSync } from "node:fs";
import { asTester, qemu } from "../../machine/guest";
import { plug } from "../support/hardware";
import { Program, photonEvdev, run } from "../support/program";

describe("list and permissions", () => {
  test("with no device, list fails and says so", async () => {
    const { exitCode, stdout, stderr } = await run(photonEvdev("list"));
    expect([exitCode, stdout]).toEqual([1, ""]);
    expect(stderr).toContain("no input devices");
  });

  test("list tells the same without permission, with the fix, and fails", async () => {
    const usb = await qemu.plug("usb-kbd", "serial-7");
    for (const port of [1, 2]) plug("touchscreen", { name: "Twin [\x1b]", phys: `port${port}` });
    const root = await run(photonEvdev("list", "--json"));
    expect([root.exitCode, root.stderr]).toEqual([0, ""]);
    expect(root.events.lines).toMatchObject([
      { path: usb, kind: "keyboard", vendor: 0x627, uniq: "serial-7", match: { name: "QEMU QEMU USB Keyboard" } },
      { kind: "touchscreen", error: null, match: { name: "Twin [\x1b]", phys: "port1" } },
      { kind: "touchscreen", error: null, match: { name: "Twin [\x1b]", phys: "port2" } },
    ]);

    const tester = await run(asTester(photonEvdev("list", "--json")));
    expect(tester.events.lines).toEqual(root.events.lines.map((line) => ({ ...line, error: "permission denied" })));
    expect(tester.stderr).toMatch(/3 of 3 devices cannot be read.*usermod -aG input/);
    expect(tester.exitCode).toBe(1);
  });

  test("monitor and record fail with the fix when they can read nothing", async () => {
    const { path } = plug("keyboard", "keyboard");
    for (const command of ["monitor", "record"]) {
      const { exitCode, stdout, stderr } = await run(asTester(photonEvdev(command)));
      expect([exitCode, stdout]).toEqual([1, ""]);
      expect(stderr).toMatch(new RegExp(`${path}.*permission denied.*usermod -aG input`));
    }
  });

  test("monitor warns of what it cannot read, and serves the rest", async () => {
    const [open, closed] = [plug("keyboard", "open"), plug("keyboard", "closed")];
    chmodSync(open.path, 0o644);
    const program = new Program(asTester(photonEvdev("monitor", "--json")));
    await program.events.next("added:open ready");
    open.play("A");
    await program.events.next("+A -A");
    expect(await program.stop("SIGINT")).toBe(0);
    expect(program.stderr).toMatch(new RegExp(`^warning: Cannot read ${closed.path}: permission denied.*\n$`));
  });
});
