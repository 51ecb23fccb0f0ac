// One of krun's processes: the WebAssembly, with the methods that the C++ files of this folder call.
import os from "node:os";
import tty from "node:tty";
import {receiveMessageOnPort, workerData} from "node:worker_threads";
import loadKrun from "krun-wasm";
import {failure, fileMethods, writeAll} from "./files.js";
import {END_REQUESTED, HAS_REPLY, INTERRUPTED, SharedState, TIMED_OUT} from "./shared_state.js";

const MOST_MEMORY = 2 ** 32, LONGEST_LINE = 1 << 16;

let state, krun;

function tell(...request) {
  workerData.port.postMessage(request);
}

function ask(...request) {
  state.set(HAS_REPLY, 0);
  tell(...request);
  while (!state.get(HAS_REPLY)) Atomics.wait(state.words, HAS_REPLY, 0);
  const {code, value} = receiveMessageOnPort(workerData.port).message;
  if (code) throw failure(code);
  return value;
}

// The kernel never answers this.
const exit = status => ask("exit", status);

// A closed pipe ends the process quietly, as it does other Unix tools.
function unlessPipeIsClosed(write) {
  try {
    write();
  } catch (error) {
    if (error.code === "EPIPE") exit("SIGPIPE");
    throw error;
  }
}

function streamMethods() {
  const isTerminal = [0, 1, 2].map(descriptor => tty.isatty(descriptor));
  function write(descriptor, bytes) {
    if (descriptor === workerData.id) return tell("send", bytes.slice());
    if (isTerminal[descriptor]) return ask("writeToTerminal", descriptor, bytes.slice());
    unlessPipeIsClosed(() => writeAll(descriptor, bytes));
  }
  return {
    isTerminal: descriptor => isTerminal[descriptor],
    writeAll: write,
    print: bytes => isTerminal[1] ? write(1, bytes) : unlessPipeIsClosed(() => state.print(bytes)),
    flush: () => unlessPipeIsClosed(() => state.flush()),
    waitForInput: seconds => ask("waitForInput", seconds),
    keepInput: () => ask("keepInput"),
    rewindInput: () => tell("rewindInput"),
    readLine() {
      try {
        return ask("readInput", LONGEST_LINE);
      } catch {
        return "";  // after Ctrl-C
      }
    },
  };
}

const standardInput = {
  read(room) {
    const bytes = ask("readInput", room.length);
    room.set(bytes);
    return bytes.length;
  },
};

const processMethods = {
  fork(work) {
    const memory = new Uint8Array(new SharedArrayBuffer(krun._krun_end_of_memory()));
    memory.set(krun.HEAPU8.subarray(0, memory.length));
    return ask("fork", {memory, stack: krun.stackSave(), work});
  },
  exit,
  forget: id => tell("forget", id),
  receive: id => ask("receive", id),
  statusOf: id => ask("statusOf", id),
  waitForAny: (ids, milliseconds) => ask("waitForAny", JSON.parse(ids), milliseconds / 1000),
  isolate: () => tell("isolate"),
  endAfter: seconds => tell("endAfter", seconds),

  isInterrupted: () => state.get(INTERRUPTED),
  clearInterrupt: () => state.set(INTERRUPTED, 0),
  catchInterrupts: () => tell("catchInterrupts"),
  catchEndingSignals: catches => tell("catchEndingSignals", catches),
  endWasRequested: () => state.get(END_REQUESTED),
  startTimer: (seconds, status, descriptor, message, file, fileText) =>
    ask("startTimer", seconds, {status, descriptor, message: message.slice(), file, fileText: fileText.slice()}),
  stopTimer: () => ask("stopTimer"),
  timedOut: () => state.get(TIMED_OUT),

  environmentVariable: name => Object.hasOwn(process.env, name) ? process.env[name] : undefined,
  memory: () => Math.min(os.totalmem(), process.constrainedMemory?.() || Infinity, MOST_MEMORY),
  randomBits: () => Math.floor(Math.random() * 2 ** 32),
  seconds: () => Number(process.hrtime.bigint()) / 1e9,
  secondsSince1970: () => Math.floor(Date.now() / 1000),
};

// The work that the parent named lies on the parent's stack, so the child's own begins below it.
function goOnAsChild({memory, stack, work, id}) {
  if (!krun._krun_extend_memory(memory.length)) return "SIGKILL";
  krun.HEAPU8.set(memory);
  krun.stackRestore(stack);
  return krun._krun_be_child(work, id);
}

export async function runProcess() {
  state = new SharedState(workerData.shared);
  krun = await loadKrun({
    host: {...fileMethods(standardInput), ...streamMethods(), ...processMethods},
    instantiateWasm: (imports, done) => done(new WebAssembly.Instance(workerData.code, imports), workerData.code),
    thisProgram: "krun",
    printErr: line => writeAll(2, Buffer.from(line + "\n")),
  });
  exit(workerData.memory ? goOnAsChild(workerData) : krun.callMain(workerData.words));
}
