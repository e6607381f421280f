import { readdirSync } from "node:fs";
import { type FileHandle, open } from "node:fs/promises";

interface Message {
  return?: unknown;
  error?: { desc: string };
}

let port: FileHandle | undefined;
let unparsed = "";
let previousCommand: Promise<unknown> = Promise.resolve();

async function readMessage(from: FileHandle): Promise<Message> {
  const buffer = Buffer.alloc(4096);
  while (!unparsed.includes("\n")) {
    const { bytesRead } = await from.read(buffer, 0, buffer.length, null);
    unparsed += buffer.toString("latin1", 0, bytesRead);
  }
  const line = unparsed.slice(0, unparsed.indexOf("\n"));
  unparsed = unparsed.slice(line.length + 1);
  return JSON.parse(line);
}

async function exchange(over: FileHandle, command: string, parameters: object): Promise<unknown> {
  await over.write(`${JSON.stringify({ execute: command, arguments: parameters })}\n`);
  for (;;) {
    // The greeting and events have neither field.
    const message = await readMessage(over);
    if (message.error) throw new Error(`QEMU refused ${command}: ${message.error.desc}`);
    if ("return" in message) return message.return;
  }
}

async function connect(): Promise<FileHandle> {
  const [name] = readdirSync("/sys/class/virtio-ports");
  const opened = await open(`/dev/${name}`, "r+");
  await exchange(opened, "qmp_capabilities", {});
  return opened;
}

/** Sends one command of the QEMU Machine Protocol, after those sent before it, and returns its result. */
export function execute(command: string, parameters: object = {}): Promise<unknown> {
  const result = previousCommand.then(async () => {
    port ??= await connect();
    return exchange(port, command, parameters);
  });
  previousCommand = result.catch(() => {});
  return result;
}
