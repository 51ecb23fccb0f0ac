// The worker that holds the WebAssembly. Its first message is the compiled code, and each other one is a request.
import loadKrun from "krun-wasm";

const SECONDS_BETWEEN_OUTPUTS = 0.05;

let loading, request, answer, decoder;
let unsent = "", sentAt = 0;

function sendOutput() {
  if (unsent) postMessage({output: unsent});
  unsent = "";
}

// A run reads the clock often, which is the chance to send what it has written.
function seconds() {
  const now = performance.now() / 1000;
  if (unsent && now - sentAt > SECONDS_BETWEEN_OUTPUTS) {
    sentAt = now;
    sendOutput();
  }
  return now;
}

const host = {
  request: () => request,
  answer: text => void (answer = text),
  print: bytes => void (unsent += decoder.decode(bytes, {stream: true})),
  seconds,
  secondsSince1970: () => Math.floor(Date.now() / 1000),
  randomBits: () => Math.floor(Math.random() * 2 ** 32),
};

function answerWith(krun, asked) {
  request = JSON.stringify(asked, (key, value) => value?.toWellFormed?.() ?? value);
  decoder = new TextDecoder();
  try {
    krun._krun_answer_request();
  } finally {
    unsent += decoder.decode();
    sendOutput();
  }
  return {answer: JSON.parse(answer), memory: krun.HEAPU8.length};
}

onmessage = async ({data}) => {
  if (!loading) {
    const instantiateWasm = (imports, done) => done(new WebAssembly.Instance(data, imports), data);
    loading = loadKrun({host, instantiateWasm});
    return;
  }
  try {
    postMessage(answerWith(await loading, data));
  } catch (error) {
    postMessage({failure: String(error?.message ?? error)});
  }
};
