import { describe, expect, test } from "bun:test";
import { qemu, waitFor } from "../../machine/guest";

/** What `bun start` runs after its install, which would need a network. */
function start() {
  const child = Bun.spawn([process.execPath, "scripts/start.ts"], { stderr: "pipe" });
  const running = { child, stdout: "", stderr: "", [Symbol.dispose]: () => child.kill("SIGKILL") };
  const collect = async (name) => {
    for await (const text of child[name].pipeThrough(new TextDecoderStream())) running[name] += text;
  };
  running.ended = Promise.all([child.exited, collect("stdout"), collect("stderr")]).then(([code]) => code);
  return running;
}

const hotkeysIn = (output) => [...output.matchAll(/^hotkey +(\S+)/gm)].map(([, keys]) => keys);

describe("bun start", () => {
  test("shows a real keyboard's keys, and fires a demo hotkey", async () => {
    await qemu.plug("usb-kbd", "usb");
    using demo = start();
    await waitFor("the invitation", () => demo.stderr.includes("Type on a keyboard"));
    await qemu.sendKey("shift-a", "ctrl-alt-r");
    await waitFor("the hotkey", () => hotkeysIn(demo.stdout).length > 0);
    demo.child.kill("SIGINT");
    expect(await demo.ended).toBe(0);
    expect(hotkeysIn(demo.stdout)[0]).toBe("Ctrl+Alt+R");
    expect(demo.stdout).toMatch(/press +KEY_A +cap a +sym "A" +Shift/);
  });

  test("with no keyboard says why, and plays the recording", async () => {
    using demo = start();
    expect(await demo.ended).toBe(0);
    expect(demo.stderr).toMatch(/no input devices.*RECORDING/s);
    expect(hotkeysIn(demo.stdout)).toEqual(["Ctrl+Alt+R", "F1", "Ctrl+Shift+S"]);
  });
});
