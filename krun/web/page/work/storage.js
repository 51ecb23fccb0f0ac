// What survives a reload. It is kept in memory too, since a browser may refuse to store it.

// Several courses may share one host.
const PREFIX = `krun:${new URL(".", location.href).pathname}:`;

const unstored = new Map();

export const storage = {
  onRefusal() {},
  // Another tab has set this key.
  onChange() {},

  // Null if there is none.
  get(key) {
    if (unstored.has(key)) return unstored.get(key);
    try {
      return localStorage.getItem(PREFIX + key);
    } catch {
      return null;
    }
  },

  // Null removes it.
  set(key, text) {
    try {
      text === null ? localStorage.removeItem(PREFIX + key) : localStorage.setItem(PREFIX + key, text);
      unstored.delete(key);
    } catch {
      unstored.set(key, text);
      this.onRefusal();
    }
  },

  keysFrom(start) {
    let stored = [];
    try {
      stored = Object.keys(localStorage).filter(key => key.startsWith(PREFIX)).map(key => key.slice(PREFIX.length));
    } catch {
      // Then nothing was stored.
    }
    return [...new Set([...stored, ...unstored.keys()])].filter(key => key.startsWith(start) && this.get(key) !== null).sort();
  },
};

addEventListener("storage", ({key}) => key?.startsWith(PREFIX) && storage.onChange(key.slice(PREFIX.length)));
