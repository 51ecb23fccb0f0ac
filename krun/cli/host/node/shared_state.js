// What the kernel and one process both see. The process reads it without waiting for the kernel.
import {writeAll} from "./files.js";

export const INTERRUPTED = 0, TIMED_OUT = 1, END_REQUESTED = 2, HAS_REPLY = 3, HELD_BYTES = 4;
const WORDS = 8, MOST_HELD_BYTES = 1 << 16;

export class SharedState {
  constructor(buffer = new SharedArrayBuffer(4 * WORDS + MOST_HELD_BYTES)) {
    this.buffer = buffer;
    this.words = new Int32Array(buffer, 0, WORDS);
    this.held = new Uint8Array(buffer, 4 * WORDS);
  }

  get(word) {
    return Atomics.load(this.words, word);
  }

  set(word, value) {
    Atomics.store(this.words, word, value);
  }

  // Holds standard output back, or writes it if there is too much.
  print(bytes) {
    if (this.get(HELD_BYTES) + bytes.length > this.held.length) this.flush();
    if (bytes.length > this.held.length) return writeAll(1, bytes);
    this.held.set(bytes, this.get(HELD_BYTES));
    Atomics.add(this.words, HELD_BYTES, bytes.length);
  }

  flush() {
    writeAll(1, this.held.subarray(0, Atomics.exchange(this.words, HELD_BYTES, 0)));
  }
}
