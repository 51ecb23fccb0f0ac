// The playground: what its buttons and keys do.
import {compiledCode} from "./engine/engine.js";
import {Menu} from "./menu.js";
import {notify, part} from "./views/parts.js";
import {save, snapshotWith} from "./work/disk.js";
import {linkTo} from "./work/links.js";
import {addOwnWork, removeOwnWork} from "./work/own_work.js";
import {storage} from "./work/storage.js";
import {Workbench} from "./workbench.js";

const bench = new Workbench();
const menu = new Menu(work => {
  document.title = `${work.title} - krun`;
  bench.open(work);
});

async function openFiles(files) {
  if (files.length === 0) return;
  try {
    notify("");
    await menu.open(addOwnWork(await snapshotWith(files, bench.work.snapshot())));
  } catch (error) {
    notify(`Nothing was opened: ${error.message}.`);
  }
}

async function share() {
  try {
    part("link").value = await linkTo(bench.work.snapshot());
    part("copy").textContent = "Copy";
    part("sharing").showModal();
    part("link").select();
  } catch (error) {
    notify(`There can be no link: ${error.message}.`);
  }
}

// A page that is not served by HTTPS has no clipboard.
async function copyLink() {
  part("link").select();
  try {
    await navigator.clipboard.writeText(part("link").value);
    part("copy").textContent = "Copied";
  } catch {
    part("copy").textContent = "Press Ctrl+C or ⌘C";
    part("link").focus();
  }
}

function reset() {
  const edited = bench.work.files.filter(file => file.isEdited);
  if (edited.length === 0) return notify("Nothing here has been changed.");
  if (!confirm(`Discard your changes to ${edited.map(({name}) => name).join(", ")}?`)) return;
  for (const file of edited) bench.editors.setText(file, file.original);
}

function remove() {
  if (!confirm(`Remove "${bench.work.title}" from this browser?`)) return;
  removeOwnWork(bench.work.id);
  menu.open(null);
}

// Otherwise the next edit here would undo the other tab's.
function followOtherTab(key) {
  for (const file of bench.work.files.filter(file => file.key === key)) {
    file.readAgain();
    bench.editors.setText(file, file.text);
  }
}

const saveShown = pane => save(bench.editors.fileShownIn(pane));

function takeKey(event) {
  if (part("sharing").open || part("keys").open) return;
  // An editor claims this key even when it has no use for it.
  if (event.key === "Escape") return bench.stop();
  if (event.defaultPrevented) return;
  const action = (event.ctrlKey || event.metaKey) && !event.altKey && {
    "Enter": () => bench.run(),
    ".": () => bench.editors.applyFix(),
    "o": () => part("files").click(),
    "s": () => saveShown(part("program").contains(event.target) ? "program" : "definition"),
  }[event.key];
  if (action) {
    event.preventDefault();
    action();
  } else if (!event.target.closest("#definition, body > header")) {
    bench.takeStepKey(event);
  }
}

function connectControls() {
  const actions = {
    "open": () => part("files").click(), share, "copy": copyLink, reset, remove,
    "show-keys": () => part("keys").showModal(), "run": () => bench.run(), "stop": () => bench.stop(),
    "save-definition": () => saveShown("definition"), "save-program": () => saveShown("program"),
    "search": event => bench.setSearch(event.target.checked),
  };
  for (const [id, action] of Object.entries(actions)) part(id).onclick = action;
  part("files").onchange = ({target}) => {
    openFiles([...target.files]);
    target.value = "";
  };
  document.addEventListener("keydown", takeKey);
  storage.onChange = followOtherTab;
}

async function start() {
  part("dismiss").onclick = () => notify("");
  if (location.protocol === "file:") {
    return notify("The playground needs a web server. Run  python3 -m http.server  in its folder, and open the address that it prints.");
  }
  storage.onRefusal = () => notify("This browser is not keeping your work. Save it as files, or share it as a link.");
  compiledCode().catch(error => notify(`krun cannot run in this browser: ${error.message}`));
  await menu.start();
  if (bench.work) connectControls();
}

start();
