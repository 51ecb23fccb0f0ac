// The elements of index.html.

export const part = id => document.getElementById(id);

// A line under the header, for what went wrong outside the user's code. No text hides it.
export function notify(text) {
  part("notice-text").textContent = text;
  part("notice").hidden = !text;
}

export const counted = (count, noun) => `${count.toLocaleString("en")} ${noun}${count === 1 ? "" : "s"}`;
