// Whatever comes from a definition or a program enters a page through here, as text.
export function element(tag, text = "", className = "") {
  const node = document.createElement(tag);
  node.textContent = text;
  if (className) node.className = className;
  return node;
}

export function button(text, onclick, className) {
  return Object.assign(element("button", text, className), {onclick, type: "button"});
}
