// Standard input, as the kernel reads it for all processes. It reads nothing until one of them asks.
import fs from "node:fs";

export class StandardInput {
  #unread = Buffer.alloc(0);
  #kept = null;  // all that has been taken, if it may be wanted again
  #hasEnded = false;
  #error = null;
  #stream = null;
  #onChange;

  constructor(onChange) {
    this.#onChange = onChange;
  }

  // Whether `take` has an answer. If not, `onChange` is called when it may have one.
  isReady() {
    if (this.#unread.length > 0 || this.#hasEnded) return true;
    if (!this.#stream) this.#open();
    this.#stream?.resume();
    return this.#hasEnded;
  }

  // Empty at the end of the input.
  take(mostBytes) {
    if (this.#error) throw this.#error;
    const bytes = this.#unread.subarray(0, mostBytes);
    this.#unread = this.#unread.subarray(bytes.length);
    this.#kept?.push(bytes);
    return new Uint8Array(bytes);
  }

  // False unless it is a file, since only a file is read again.
  keep() {
    this.#kept = fs.fstatSync(0).isFile() ? [] : null;
    return this.#kept !== null;
  }

  rewind() {
    this.#unread = Buffer.concat([...this.#kept.splice(0), this.#unread]);
  }

  #open() {
    // Node.js would take a folder for an empty file.
    if (fs.fstatSync(0).isDirectory()) return this.#end(Object.assign(new Error(), {code: "EISDIR"}));
    this.#stream = process.stdin.on("end", () => this.#end()).on("error", error => this.#end(error));
    this.#stream.on("data", bytes => {
      this.#stream.pause();
      this.#unread = Buffer.concat([this.#unread, bytes]);
      this.#onChange();
    });
  }

  #end(error = null) {
    this.#hasEnded = true;
    this.#error = error;
    queueMicrotask(this.#onChange);
  }
}
