import { existsSync, realpathSync } from "node:fs";
import { mkdir, symlink } from "node:fs/promises";
import { join } from "node:path";
import type { Machine } from "./machine";

const lines = (...texts: string[]) => `${texts.join("\n")}\n`;

const SYSTEM_GROUPS = "adm tty disk lp kmem dialout cdrom tape audio video utmp render kvm sgx systemd-journal";

const COMMON_FILES = {
  passwd: lines(
    "root:x:0:0::/root:/bin/sh",
    "messagebus:x:100:100::/:/bin/false",
    "tester:x:1000:1000::/home/tester:/bin/sh",
    "nobody:x:65534:65534::/:/bin/false",
  ),
  group: lines(
    "root:x:0:",
    ...SYSTEM_GROUPS.split(" ").map((name, index) => `${name}:x:${index + 4}:`),
    "messagebus:x:100:",
    "input:x:101:",
    "tester:x:1000:",
    "nogroup:x:65534:",
  ),
  hosts: lines("127.0.0.1 localhost", "::1 localhost"),
  "nsswitch.conf": lines("passwd: files systemd", "group: files systemd", "hosts: files"),
};

const SYSTEMD_FILES = {
  "machine-id": lines("0123456789abcdef0123456789abcdef"),
  "systemd/system/test-script.service": lines(
    "[Unit]",
    "Wants=dbus.service systemd-udev-settle.service",
    "After=dbus.service systemd-udev-settle.service multi-user.target",
    "Requires=multi-user.target",
    "[Service]",
    "ExecStart=/bin/sh /exchange/run",
    "IgnoreSIGPIPE=no",
  ),
};

/** These would read the console, act on a test's keys, or slow the boot for nothing. */
const MASKED_UNITS = [
  "getty.target",
  "ctrl-alt-del.target",
  "systemd-logind.service",
  "systemd-sysctl.service",
  "ldconfig.service",
  "systemd-binfmt.service",
  "systemd-firstboot.service",
  "systemd-hwdb-update.service",
  "systemd-journal-catalog-update.service",
  "systemd-modules-load.service",
  "systemd-random-seed.service",
  "systemd-sysusers.service",
  "systemd-tmpfiles-setup.service",
  "systemd-update-utmp.service",
  "systemd-update-utmp-runlevel.service",
  "modprobe@.service",
  "timers.target",
];

/** Commands in the host's /usr that are links through /etc. */
const ALTERNATIVES = ["awk", "cc", "which"];

/** Writes the guest's small /etc. */
export async function writeEtc(etc: string, system: Machine["system"]): Promise<void> {
  const files = system === "systemd" ? { ...COMMON_FILES, ...SYSTEMD_FILES } : COMMON_FILES;
  for (const [name, text] of Object.entries(files)) await Bun.write(join(etc, name), text);
  if (system === "bare") return;

  await mkdir(join(etc, "alternatives"));
  for (const name of ALTERNATIVES) {
    const onHost = join("/etc/alternatives", name);
    if (existsSync(onHost)) await symlink(realpathSync(onHost), join(etc, "alternatives", name));
  }
  if (system === "plain") return;

  await mkdir(join(etc, "udev/rules.d"), { recursive: true });
  for (const unit of MASKED_UNITS) await symlink("/dev/null", join(etc, "systemd/system", unit));
}
