// The files and commands that node_host.cpp and output.cpp ask for.
import {spawnSync} from "node:child_process";
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import {fromSystem, toSystem} from "./paths.js";

const MISSING = 0, REGULAR = 1, FOLDER = 2, OTHER = 3;  // kcore::FileKind

export const failure = code => Object.assign(new Error(code), {code});
const randomName = () => Math.floor(Math.random() * 36 ** 6).toString(36).padStart(6, "0");

function orNothing(attempt) {
  try {
    return attempt();
  } catch {
    return undefined;
  }
}

export function writeAll(descriptor, bytes) {
  while (bytes.length > 0) {
    try {
      bytes = bytes.subarray(fs.writeSync(descriptor, bytes));
    } catch (error) {
      // Whoever shares the stream may have made it non-blocking.
      if (error.code !== "EAGAIN") throw error;
      Atomics.wait(new Int32Array(new SharedArrayBuffer(4)), 0, 0, 1);
    }
  }
}

// Writes the whole file or leaves the old one. A device or a pipe cannot be replaced, and a link stays a link.
export function replaceFile(name, bytes) {
  if (name === "/dev/stdout" || name === "/dev/stderr") return writeAll(name === "/dev/stdout" ? 1 : 2, bytes);
  const status = orNothing(() => fs.statSync(toSystem(name)));
  if (status && !status.isFile()) return fs.writeFileSync(toSystem(name), bytes);
  const target = status ? fs.realpathSync(toSystem(name)) : toSystem(name), draft = `${target}.${randomName()}.part`;
  try {
    fs.writeFileSync(draft, bytes, {flag: "wx", mode: status ? status.mode & 0o777 : 0o666});
    fs.renameSync(draft, target);
  } catch (error) {
    orNothing(() => fs.unlinkSync(draft));
    throw error;
  }
}

function realAsFarAsItExists(name) {
  const parent = path.dirname(name);
  return orNothing(() => fs.realpathSync.native(name)) ??
    (parent === name ? path.resolve(name) : path.join(realAsFarAsItExists(parent), path.basename(name)));
}

// Node.js cannot seek, so this keeps the position of a file that has one.
class OpenFile {
  constructor(name, mode) {
    const {O_RDONLY, O_WRONLY, O_RDWR, O_CREAT, O_TRUNC, O_APPEND, O_EXCL} = fs.constants;
    const making = {r: 0, w: O_CREAT | O_TRUNC, a: O_CREAT | O_APPEND}[mode[0]];
    if (making === undefined) throw failure("EINVAL");
    const access = mode.includes("+") ? O_RDWR : mode[0] === "r" ? O_RDONLY : O_WRONLY;
    this.descriptor = fs.openSync(name, access | making | (mode.includes("x") ? O_EXCL : 0));
    this.appends = mode[0] === "a";
    this.position = fs.fstatSync(this.descriptor).isFile() ? 0 : null;
  }

  size() {
    return fs.fstatSync(this.descriptor).size;
  }

  advance(count) {
    if (this.position !== null) this.position += count;
    return count;
  }

  read(bytes) {
    return this.advance(fs.readSync(this.descriptor, bytes, 0, bytes.length, this.position));
  }

  write(bytes) {
    if (this.appends && this.position !== null) this.position = this.size();
    do {
      bytes = bytes.subarray(this.advance(fs.writeSync(this.descriptor, bytes, 0, bytes.length, this.position)));
    } while (bytes.length > 0);
  }

  seek(offset, from) {
    if (this.position === null) throw failure("ESPIPE");
    const position = offset + [0, this.position, this.size()][from];
    if (position < 0) throw failure("EINVAL");
    return this.position = position;
  }
}

// File number 0 is `standardInput`, an object with the method `read`.
export function fileMethods(standardInput) {
  const files = new Map();
  let lastNumber = 0, isForbidden = false;

  function open(name, mode) {
    if (isForbidden) throw failure("EMFILE");
    files.set(++lastNumber, new OpenFile(toSystem(name), mode));
    return lastNumber;
  }

  function file(number) {
    if (!files.has(number)) throw failure(number === 0 ? "ESPIPE" : "EBADF");
    return files.get(number);
  }

  function createTemporary(pattern) {
    if (!pattern.endsWith("XXXXXX")) throw failure("EINVAL");
    const name = pattern.slice(0, -6) + randomName();
    fs.writeFileSync(toSystem(name), "", {flag: "wx", mode: 0o600});
    return name;
  }

  return {
    open,
    read: (number, bytes) => (number === 0 ? standardInput : file(number)).read(bytes),
    write: (number, bytes) => file(number).write(bytes),
    seek: (number, offset, from) => file(number).seek(offset, from),
    close(number) {
      if (number === 0) return;
      const {descriptor} = file(number);
      files.delete(number);
      fs.closeSync(descriptor);
    },
    forbidFiles: () => isForbidden = true,

    kindOf(name) {
      try {
        const status = fs.statSync(toSystem(name));
        return status.isFile() ? REGULAR : status.isDirectory() ? FOLDER : OTHER;
      } catch (error) {
        return error.code === "ENOENT" || error.code === "ENOTDIR" ? MISSING : OTHER;
      }
    },
    stampOf(name) {
      const status = orNothing(() => fs.statSync(toSystem(name), {bigint: true}));
      if (status?.isFile()) return new Uint8Array(BigInt64Array.of(status.ino, status.size, status.mtimeNs).buffer);
    },
    realPath: name => orNothing(() => fromSystem(realAsFarAsItExists(toSystem(name) || "."))),
    // Each name ends in a slash, which no name can hold.
    namesIn: folder => orNothing(() => fs.readdirSync(toSystem(folder)).map(name => name + "/").join("")),
    createFolder: name => void fs.mkdirSync(toSystem(name), {recursive: true}),
    createTemporary,
    replaceFile,
    remove: name => fs.unlinkSync(toSystem(name)),

    openNameless() {
      const name = createTemporary(fromSystem(path.join(os.tmpdir(), "krun-XXXXXX"))), number = open(name, "r+");
      fs.unlinkSync(toSystem(name));
      return number;
    },
    runCommand(command, ...outputs) {
      const stdio = [0, ...outputs.map(number => file(number).descriptor)];
      const {error, status, signal} = spawnSync(command, {shell: true, stdio});
      if (error) throw error;
      return status ?? 128 + os.constants.signals[signal];
    },
  };
}
