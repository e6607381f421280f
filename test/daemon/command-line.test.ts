import { describe, expect, setDefaultTimeout, test } from "bun:test";
import { existsSync } from "node:fs";
import { cli, jsonLines } from "../support/cli";
import { evemu } from "../support/evemu";
import { listen, SCANNER, serve, until, useScratch } from "./harness";
import { spawnCli } from "./spawn";

const scratch = useScratch();
setDefaultTimeout(60_000);
/** Keeps a spawned daemon away from the devices of the machine that runs the tests. */
const IGNORE_ALL = '[[device]]\nmatch = {}\nrole = "ignore"\n';

describe("check", () => {
  test("passes, warns and fails", async () => {
    const warned = scratch.write("warned.toml", '[[scan]]\nemit = "x"');
    const bad = scratch.write("bad.toml", "\nlayuot = 1");
    const results = await Promise.all([[warned], [warned, "--strict"], [bad]].map((args) => cli(["check", ...args])));
    expect(results).toMatchObject([
      { exitCode: 0, stdout: `${warned} is valid: 1 scan rule.\n`, stderr: expect.stringContaining(":1:1: warning:") },
      { exitCode: 2, stdout: "" },
      { exitCode: 2, stderr: `photon-evdev: ${bad}:2:1: layuot is not a known key. Did you mean "layout"?\n` },
    ]);
  });

  test("--schema prints the JSON Schema", async () => {
    expect(JSON.parse((await cli(["check", "--schema"])).stdout).properties).toContainKeys(["hotkey", "server"]);
  });
});

describe("run and ctl", () => {
  const ctl = (...args) => cli(["ctl", ...args, "--socket", scratch.path("control")]);
  async function run(toml = "", args = ["--socket", scratch.path("control")], env = {}) {
    const daemon = spawnCli(scratch, ["run", scratch.write("k.toml", IGNORE_ALL + toml), "--json", ...args], env);
    await daemon.logs(/^ready/m);
    return daemon;
  }

  test("with no device it runs, changes mode, reloads and stops", async () => {
    const daemon = await run();
    expect(await ctl("mode", "service")).toMatchObject({ exitCode: 0, stdout: "The mode is service.\n" });
    expect(await ctl("mode", "no good")).toMatchObject({ exitCode: 2 });

    scratch.write("k.toml", `${IGNORE_ALL}[sever]`);
    expect(await ctl("reload")).toMatchObject({ exitCode: 2, stderr: expect.stringMatching(/k.toml:4:1: .*"server"/) });
    scratch.write("k.toml", `${IGNORE_ALL}[server]\nport = 0`);
    daemon.child.kill("SIGHUP");
    await daemon.logs(/^reloaded .*k.toml$/m);

    const status = JSON.parse((await ctl("status", "--json")).stdout);
    expect(status).toMatchObject({ pid: daemon.child.pid, mode: "service", reloads: { succeeded: 1, failed: 1 } });
    expect((await ctl("status")).stdout).toContain(status.server.url);
    expect(await ctl("stop")).toMatchObject({ exitCode: 0 });
    expect(await daemon.ended).toBe(0);
    expect(jsonLines(daemon.stdout)).toEqual([
      { type: "ready" },
      { type: "mode", mode: "service", previous: "default" },
    ]);
    expect(await ctl("status")).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("No daemon is running") });
  });

  test.each(["RUNTIME_DIRECTORY", "XDG_RUNTIME_DIR"])(
    "they meet under %s, where a second daemon is refused",
    async (name) => {
      const env = { RUNTIME_DIRECTORY: "", XDG_RUNTIME_DIR: scratch.folder, [name]: scratch.folder };
      const daemon = await run("", [], env);
      const second = await cli(["run", scratch.path("k.toml")], { env });
      expect(second).toMatchObject({ exitCode: 1, stderr: expect.stringContaining("running already") });
      expect(JSON.parse((await cli(["ctl", "status", "--json"], { env })).stdout).pid).toBe(daemon.child.pid);
      expect(existsSync(scratch.path("control"))).toBe(name === "RUNTIME_DIRECTORY");
      daemon.child.kill("SIGTERM");
      expect(await daemon.ended).toBe(0);
      expect(existsSync(scratch.path("control"))).toBe(false);
    },
  );

  test("a command gets none of systemd's variables", async () => {
    const env = { NOTIFY_SOCKET: scratch.path("none"), WATCHDOG_USEC: "9000000", PHOTON_TEXT: "stale", KEPT: "yes" };
    await run('[[idle]]\nafter = "1ms"\nshell = "env >part; mv part env"', undefined, env);
    const seen = await until(() => scratch.read("env"));
    expect(seen).toMatch(/^KEPT=yes$/m);
    expect(seen).not.toMatch(/^(NOTIFY_SOCKET|WATCHDOG_USEC|PHOTON_TEXT)=/m);
  });
});

describe("replay --config", () => {
  const replayArgs = (recording, toml, ...flags) => [
    ...["replay", scratch.write("r.evemu", recording), "--json", ...flags],
    ...["--config", scratch.write("k.toml", `layout = "us"\n${SCANNER}\n${toml}`)],
  ];
  const scans = (script) => evemu(script, "Barcode reader");
  const rulesIn = ({ stdout }) => jsonLines(stdout).filter(({ type }) => type === "rule");

  test("shows the rules that fire, sets modes, and runs, posts and serves nothing", async () => {
    let posts = 0;
    const { url, port } = serve(scratch, () => new Response(String(++posts)));
    const toml = `[[scan]]\nin_mode = "default"\nset_mode = "b"\nshell = "touch ran"\npost = "${url}"\n[server]\nport = ${port}`;
    const result = await cli(replayArgs(scans("1 ENTER 2 ENTER"), toml));
    expect(result).toMatchObject({ exitCode: 0, stderr: "" });
    expect(rulesIn(result)).toEqual([
      { type: "rule", rule: "scan[0]", name: null, actions: ["set_mode", "shell", "post"], skipped: ["shell", "post"] },
    ]);
    expect([posts, existsSync(scratch.path("ran"))]).toEqual([0, false]);
  });

  test("--run-actions waits for every action, more than a queue holds, and fails if one does", async () => {
    const toml = `[[scan]]\nshell = 'printf $PHOTON_TEXT >>out; test $PHOTON_TEXT = 1'`;
    const result = await cli(replayArgs(scans(`${"1 ENTER ".repeat(300)}2 ENTER`), toml, "--run-actions"));
    expect(scratch.read("out")).toBe(`${"1".repeat(300)}2`);
    expect(result.exitCode).toBe(1);
  });

  test("a switch that is found on sets its mode, and runs a command only with initial", async () => {
    const recording = evemu("SW_LID=0 SW_LID=1").replace("\nE:", "\nS: 00 1\nE:");
    const lid = (more) => `[[switch]]\nswitch = "SW_LID"\nstate = true\nrun = ["true"]\n${more}\n`;
    const result = await cli(replayArgs(recording, lid('set_mode = "shut"') + lid("initial = true")));
    expect(rulesIn(result).map(({ actions }) => actions.join())).toEqual(["set_mode", "run", "set_mode,run", "run"]);
  });

  test("--wait plays to the first page, and --loop plays again", async () => {
    const replay = spawnCli(
      scratch,
      replayArgs(scans("1 ENTER"), "[server]\nport = 0", "--run-actions", "--wait", "--loop"),
    );
    const client = await listen(scratch, (await replay.logs(/serving (\S+)\n/))[1]);
    await until(() => client.scans().length === 2);
    replay.child.kill("SIGINT");
    expect(await replay.ended).toBe(0);
  });

  test.each([
    [["--run-actions"], "needs --config"],
    [["--config", "k.toml", "--loop"], "--run-actions"],
    [["--config", "k.toml", "--scanner"], "the file decides"],
  ])("%j is refused", async (flags, expected) => {
    expect(await cli(["replay", "r", ...flags])).toMatchObject({
      exitCode: 2,
      stderr: expect.stringContaining(expected),
    });
  });
});
