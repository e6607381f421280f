import { expect, test } from "bun:test";
import { version } from "../../package.json";
import { COMMANDS } from "../../src/cli/commands";
import { cli, ROOT } from "../support/cli";
import { evemu } from "../support/evemu";

test.each(Object.keys(COMMANDS))("%s has --help", async (name) => {
  expect(await cli([name, "--help"])).toMatchObject({
    exitCode: 0,
    stderr: "",
    stdout: expect.stringContaining(`Usage: photon-evdev ${name}`),
  });
});

test.each(["--version", "-v"])("%s", async (flag) => expect((await cli([flag])).stdout).toBe(`${version}\n`));

test.each([
  [[], "Give a command"],
  [["montior"], 'Did you mean "monitor"?'],
  [["constructor"], 'There is no command "constructor"'],
  [["status"], 'Did you mean "ctl status"?'],
  [["--json", "list"], 'Options go after the command, as in "photon-evdev list --json"'],
  [["replay", "-json", "-"], 'no option -json. Did you mean "--json"?'],
  [["replay", "-", "--json", "-hotkey", "F1"], 'Did you mean "--hotkey"?'],
  [["monitor", "/dev/input/event3"], 'write --device "/dev/input/event3"'],
  [["replay", "-", "--hotkey", "F1", "F2"], "F2: no such file; check the path. If it is a hotkey"],
  [["replay"], "replay needs FILE"],
  [["list", "extra"], 'does not expect "extra"'],
  [["replay", "--layot", "de", "-"], 'Did you mean "--layout"?'],
  [["replay", "--layout", "--json", "-"], "--layout needs a value"],
  [["replay", "--json=yes", "-"], "--json takes no value"],
  [["replay", "--layout", "nosuchlayout", "-"], "nosuchlayout"],
  [["replay", "--hotkey", "Ctrl+Escpae", "-"], 'Did you mean "Escape"?'],
  [["replay", "--device", "knd=mouse", "-"], 'Did you mean "kind"?'],
  [["replay", "--raw", "8", "-"], "--raw takes 16"],
  [["replay", "/no/such/file"], "/no/such/file: no such file"],
  [["replay", `${ROOT}/LICENSE`], "evemu"],
])("%j exits with 2, and says why with no stack trace", async (args, message) => {
  const { stdout, stderr, exitCode } = await cli(args, { stdin: evemu("A") });
  expect({ stdout, exitCode }).toEqual({ stdout: "", exitCode: 2 });
  expect(stderr).toContain(message);
  expect(stderr).not.toMatch(/^\s+at /m);
});

test("replay lists the recording's devices when --device matches none", async () => {
  const replay = (match) => cli(["replay", "--device", match, "-"], { stdin: evemu("A", "Till") });
  expect((await replay("Door")).stderr).toMatch(/--device "Door" matches no device.*"Till" {2}1234:5678/s);
  expect((await replay("il")).stderr).toBe("");
});

test("a reader that goes away ends the command quietly", async () => {
  const script = `"$0" "$1" replay - | head -1; echo "\${PIPESTATUS[0]}"`;
  const child = Bun.spawn(["bash", "-c", script, process.execPath, `${ROOT}/src/cli/main.ts`], {
    stdin: new Blob([evemu("A ".repeat(5000))]),
    stderr: "pipe",
  });
  expect([(await child.stdout.text()).split("\n")[1], await child.stderr.text()]).toEqual(["0", ""]);
});
