// What an operating system does for the native krun: processes, pipes, timers and signals.
import fs from "node:fs";
import os from "node:os";
import path from "node:path";
import v8 from "node:v8";
import {MessageChannel, Worker} from "node:worker_threads";
import {failure, replaceFile, writeAll} from "./files.js";
import {fromArgument} from "./paths.js";
import {END_REQUESTED, HAS_REPLY, INTERRUPTED, SharedState, TIMED_OUT} from "./shared_state.js";
import {StandardInput} from "./standard_input.js";

const GRACE_MILLISECONDS = 500, LONGEST_TIMER = 2 ** 31 - 1 - GRACE_MILLISECONDS, STACK_MIB = 64;
// The numbers of signals in Emscripten's C library.
const SIGNALS = {SIGHUP: 1, SIGINT: 2, SIGABRT: 6, SIGKILL: 9, SIGPIPE: 13, SIGALRM: 14, SIGTERM: 15};

const processes = new Map();
const input = new StandardInput(answerWaiters);
// A process's number is also the descriptor of its pipe, so it comes after the standard streams.
let lastId = 2;
let script, code;

const after = (seconds, action) => setTimeout(action, Math.min(1000 * seconds, LONGEST_TIMER));

function answerWaiters() {
  for (const process of processes.values()) process.answerIfReady();
}

// Our parent should see the signal as the cause, where the system has it.
function endKernel(status) {
  if (typeof status === "number") process.exit(status);
  if (process.platform !== "win32" && status !== "SIGPIPE") {
    process.removeAllListeners(status);
    process.kill(process.pid, status);
  }
  process.exit(128 + os.constants.signals[status]);
}

class Process {
  id = ++lastId;
  state = new SharedState();
  sent = [];     // what is in its pipe
  status = null; // a number or the name of a signal, once it has ended
  waiting = null;
  onSignal = {};

  // `start` has the words of the command line, or else what a child needs to go on from its parent's memory.
  constructor(parent, start) {
    this.parent = parent;
    this.isIsolated = parent?.isIsolated ?? false;
    const {port1, port2} = new MessageChannel();
    this.port = port1.on("message", ([name, ...values]) => this.status === null && this[name](...values));
    this.worker = new Worker(script, {
      workerData: {...start, code, id: this.id, port: port2, shared: this.state.buffer},
      transferList: [port2],
      resourceLimits: {stackSizeMb: STACK_MIB},
    }).on("error", error => {
      writeAll(2, Buffer.from(`krun: internal error: ${error.stack}\n`));
      this.exit("SIGABRT");
    });
    processes.set(this.id, this);
  }

  reply(value) {
    this.port.postMessage(value instanceof Error ? {code: value.code} : {value});
    this.state.set(HAS_REPLY, 1);
    Atomics.notify(this.state.words, HAS_REPLY);
  }

  // `answer` gives undefined while the process must wait. It is told when `seconds` have passed.
  waitFor(answer, seconds) {
    const waiting = this.waiting = {answer, isLate: false};
    if (seconds !== undefined) {
      waiting.timer = after(seconds, () => {
        waiting.isLate = true;
        this.answerIfReady();
      });
    }
    this.answerIfReady();
  }

  answerIfReady() {
    let value;
    try {
      value = this.waiting?.answer(this.waiting.isLate);
    } catch (error) {
      value = error;
    }
    if (value === undefined) return;
    clearTimeout(this.waiting.timer);
    this.waiting = null;
    this.reply(value);
  }

  interrupt() {
    this.state.set(INTERRUPTED, 1);
    this.answerIfReady();
  }

  signal(name) {
    if (this.onSignal[name]) return this.onSignal[name]();
    this.exit(name);
  }

  // The other methods are what process.js asks for.

  exit(status) {
    if (this.status !== null) return;
    if (!this.parent) endKernel(status);
    this.status = status;
    this.waiting = null;
    clearTimeout(this.timer);
    clearTimeout(this.alarm);
    this.worker.terminate();
    for (const child of processes.values()) if (child.parent === this) this.forget(child.id);
    answerWaiters();
  }

  fork(start) {
    this.reply(new Process(this, start).id);
  }

  forget(id) {
    processes.get(id).exit("SIGKILL");
    processes.delete(id);
  }

  send(bytes) {
    this.sent.push(bytes);
    answerWaiters();
  }

  receive(id) {
    const child = processes.get(id);
    this.waitFor(() => child.sent.shift() ?? (child.status === null ? undefined : null));
  }

  statusOf(id) {
    const {status} = processes.get(id);
    this.reply(typeof status === "number" ? status : -SIGNALS[status]);
  }

  waitForAny(ids, seconds) {
    this.waitFor(isLate => {
      const marks = Uint8Array.from(ids, id => processes.get(id).sent.length > 0 || processes.get(id).status !== null);
      return isLate || marks.includes(1) ? marks : undefined;
    }, seconds);
  }

  readInput(mostBytes) {
    this.waitFor(() => {
      if (input.isReady()) return input.take(mostBytes);
      if (this.state.get(INTERRUPTED)) return failure("EINTR");
    });
  }

  waitForInput(seconds) {
    this.waitFor(isLate => input.isReady() || (isLate ? false : undefined), seconds);
  }

  keepInput() {
    this.reply(input.keep());
  }

  rewindInput() {
    input.rewind();
  }

  // Only Node's own streams can write all characters to a Windows console.
  writeToTerminal(descriptor, bytes) {
    (descriptor === 1 ? process.stdout : process.stderr).write(bytes, () => this.reply(true));
  }

  startTimer(seconds, lastWords) {
    clearTimeout(this.timer);
    this.state.set(TIMED_OUT, 0);
    this.timer = after(seconds, () => {
      this.timer = setTimeout(() => this.endWith(lastWords), GRACE_MILLISECONDS);
      this.state.set(TIMED_OUT, 1);
      this.interrupt();
    });
    this.reply(true);
  }

  stopTimer() {
    clearTimeout(this.timer);
    this.reply(true);
  }

  endWith({status, descriptor, message, file, fileText}) {
    try {
      this.state.flush();
      descriptor === this.id ? this.send(message) : writeAll(descriptor, message);
      if (file) replaceFile(file, fileText);
    } finally {
      this.exit(status);
    }
  }

  endAfter(seconds) {
    clearTimeout(this.alarm);
    this.alarm = after(seconds, () => this.exit("SIGALRM"));
  }

  isolate() {
    this.isIsolated = true;
  }

  catchInterrupts() {
    this.onSignal.SIGINT = () => this.state.get(INTERRUPTED) ? this.exit("SIGINT") : this.interrupt();
  }

  catchEndingSignals(catches) {
    const requestEnd = () => this.state.set(END_REQUESTED, 1);
    this.onSignal = catches ? {SIGINT: requestEnd, SIGTERM: requestEnd, SIGHUP: requestEnd} : {};
  }
}

// An older V8 optimises much of the loader, which is done before that pays. It would double the time of a small run.
function optimiseOnlyHotCode() {
  if (parseInt(process.versions.v8) < 13) v8.setFlagsFromString("--wasm-tiering-budget=100000000");
}

export function runKernel(ownFile, words) {
  optimiseOnlyHotCode();
  script = ownFile;
  code = new WebAssembly.Module(fs.readFileSync(path.join(path.dirname(ownFile), "krun.wasm")));
  new Process(null, {words: words.map(fromArgument)});
  for (const name of ["SIGINT", "SIGTERM", "SIGHUP"]) {
    process.on(name, () => [...processes.values()].filter(one => !one.isIsolated).forEach(one => one.signal(name)));
  }
}
