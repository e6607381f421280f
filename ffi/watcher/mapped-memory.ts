import { type Pointer, toArrayBuffer } from "bun:ffi";
import { syscall } from "../errno";
import { libc } from "../libc";

const PROT_READ_WRITE = 3;
const MAP_PRIVATE_ANONYMOUS = 0x22;
const MADV_DONTNEED = 4;
const MADV_NOHUGEPAGE = 15;

const unused: MappedMemory[] = [];

/** Memory at a fixed address, which any thread can read into. A page costs nothing until it is written. */
export class MappedMemory {
  readonly address: number;
  readonly bytes: Uint8Array;
  readonly words: Int32Array;

  static take(size: number): MappedMemory {
    const index = unused.findIndex((memory) => memory.bytes.length === size);
    return (index < 0 ? undefined : unused.splice(index, 1)[0]) ?? new MappedMemory(size);
  }

  private constructor(size: number) {
    this.address = syscall("cannot reserve memory for a device", () =>
      Number(libc().mmap(null, size, PROT_READ_WRITE, MAP_PRIVATE_ANONYMOUS, -1, 0)),
    );
    libc().madvise(this.address as Pointer, size, MADV_NOHUGEPAGE);
    const buffer = toArrayBuffer(this.address as Pointer, 0, size);
    this.bytes = new Uint8Array(buffer);
    this.words = new Int32Array(buffer);
  }

  /** Zeroes it, and gives its pages back to the system. */
  clear(): void {
    libc().madvise(this.address as Pointer, this.bytes.length, MADV_DONTNEED);
  }

  /** It is kept for reuse and never unmapped, so a view that is still held cannot crash the process. */
  release(): void {
    this.clear();
    unused.push(this);
  }
}
