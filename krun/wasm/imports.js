// The JavaScript half of script.hpp, which Emscripten links in. Pointers and sizes arrive as BigInt.
/* global addToLibrary, Module, HEAPU8, ERRNO_CODES, UTF8ToString, exchange, readArgument */

addToLibrary({
  $exchange: "{text: null, encoder: new TextEncoder(), decoder: new TextDecoder('utf-8', {ignoreBOM: true})}",

  $readArgument__deps: ["$exchange"],
  $readArgument: (memory, address) => {
    const NUMBER = 0, TEXT = 1;
    const word = index => Number(memory.getBigUint64(address + 8 * index, true));
    if (word(0) === NUMBER) return memory.getFloat64(address + 8, true);
    const bytes = HEAPU8.subarray(word(2), word(2) + word(3));
    return word(0) === TEXT ? exchange.decoder.decode(bytes) : bytes;
  },

  krun_call__deps: ["$exchange", "$readArgument", "$ERRNO_CODES", "$UTF8ToString"],
  krun_call: (method, first, count, error) => {
    const ARGUMENT_BYTES = 32, memory = new DataView(HEAPU8.buffer);
    const values = Array.from({length: Number(count)},
      (_, index) => readArgument(memory, Number(first) + ARGUMENT_BYTES * index));
    let result;
    try {
      result = Module.host[UTF8ToString(Number(method))](...values);
    } catch (failure) {
      if (typeof failure.code !== "string") throw failure;
      memory.setInt32(Number(error), ERRNO_CODES[failure.code] ?? ERRNO_CODES.EINVAL, true);
    }
    if (typeof result === "string") result = exchange.encoder.encode(result);
    if (!(result instanceof Uint8Array)) return Number(result ?? -1);
    exchange.text = result;
    return result.length;
  },

  krun_take_text__deps: ["$exchange"],
  krun_take_text: address => {
    HEAPU8.set(exchange.text, Number(address));
    exchange.text = null;
  },

  krun_is_interrupted: () => Module.host.isInterrupted(),
});
