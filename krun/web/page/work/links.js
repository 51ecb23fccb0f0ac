// A snapshot of work as the fragment of an address, which a browser sends to no server.
import {MOST_BYTES} from "./texts.js";

const START = "#work=";

export const holdsWork = fragment => fragment.startsWith(START);

const bytesOf = async stream => new Uint8Array(await new Response(stream).arrayBuffer());

// A short link could unpack to more than the page can hold.
function atMost(mostBytes) {
  let count = 0;
  return new TransformStream({transform(chunk, controller) {
    if ((count += chunk.length) > mostBytes) throw new RangeError();
    controller.enqueue(chunk);
  }});
}

export async function linkTo(snapshot) {
  const json = new Blob([JSON.stringify(snapshot)]);
  if (json.size > MOST_BYTES) throw new Error(`the work is larger than ${MOST_BYTES >> 20} MB`);
  // This format has a checksum, so a damaged link is never misread.
  const bytes = await bytesOf(json.stream().pipeThrough(new CompressionStream("deflate")));
  const base64 = btoa(Array.from(bytes, byte => String.fromCharCode(byte)).join(""));
  return location.href.split("#")[0] + START + base64.replaceAll("+", "-").replaceAll("/", "_").replaceAll("=", "");
}

export async function snapshotIn(fragment) {
  try {
    const base64 = fragment.slice(START.length).replaceAll("-", "+").replaceAll("_", "/");
    const packed = new Blob([Uint8Array.from(atob(base64), character => character.charCodeAt(0))]);
    const bytes = await bytesOf(packed.stream().pipeThrough(new DecompressionStream("deflate")).pipeThrough(atMost(MOST_BYTES)));
    return JSON.parse(new TextDecoder().decode(bytes));
  } catch {
    throw new Error("it is damaged, cut short or too large");
  }
}
