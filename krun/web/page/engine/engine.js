// krun in a worker, which is made when it is needed and can be stopped at any time. requests.cpp has the requests.

// WebAssembly never gives memory back, so a worker that has grown beyond this is replaced.
const MOST_BYTES_KEPT = 256 << 20;

let compiling;

async function compile() {
  const response = await fetch("krun.wasm");
  if (!response.ok) throw new Error(`krun.wasm could not be loaded (status ${response.status}).`);
  // Not every server gives the media type that compileStreaming insists on.
  return WebAssembly.compile(await response.arrayBuffer());
}

export const compiledCode = () => compiling ??= compile();

// What a request fails with if its worker is stopped.
export class Stopped extends Error {}

function explained(failure) {
  if (/call stack|recursion/i.test(failure)) {
    return "A term or a call is nested too deeply for the browser's stack. krun on the command line has more room.";
  }
  return `krun has failed: ${failure}`;
}

export class Engine {
  #worker = null;
  #pending = null;

  // False if the next request will meet a fresh worker.
  get isStarted() {
    return this.#worker !== null;
  }

  // It stops a request that is still pending. After `patience` seconds, if given, it fails with an Error.
  ask(request, {onOutput, patience} = {}) {
    this.stop();
    return new Promise((resolve, reject) => {
      const pending = this.#pending = {resolve, reject, onOutput};
      compiledCode().then(code => {
        if (this.#pending !== pending) return;
        this.#worker ??= this.#startWorker(code);
        this.#worker.postMessage(request);
        if (!patience) return;
        const giveUp = () => this.#fail(new Error(`krun gave no answer in ${patience} seconds, and was stopped.`));
        pending.timer = setTimeout(giveUp, 1000 * patience);
      }).catch(error => this.#pending === pending && this.#fail(error));
    });
  }

  stop() {
    if (this.#pending) this.#fail(new Stopped());
  }

  #startWorker(code) {
    const worker = new Worker("worker.js");
    worker.onmessage = ({data}) => this.#receive(data);
    worker.onerror = event => this.#fail(new Error(event.message ?? "worker.js could not be loaded."));
    worker.postMessage(code);
    return worker;
  }

  #receive({output, failure, answer, memory}) {
    if (output) return this.#pending.onOutput?.(output);
    if (failure) return this.#fail(new Error(explained(failure)));
    if (memory > MOST_BYTES_KEPT) this.#endWorker();
    this.#takePending().resolve(answer);
  }

  #fail(error) {
    this.#endWorker();
    this.#takePending()?.reject(error);
  }

  #takePending() {
    const pending = this.#pending;
    this.#pending = null;
    clearTimeout(pending?.timer);
    return pending;
  }

  #endWorker() {
    if (!this.#worker) return;
    this.#worker.onmessage = this.#worker.onerror = null;
    this.#worker.terminate();
    this.#worker = null;
  }
}
