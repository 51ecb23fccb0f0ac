// Starts `krun lsp`. All that the editor shows comes from there.
const vscode = require("vscode");
const {LanguageClient} = require("vscode-languageclient/node");

const LANGUAGES = ["kdef", "k-program", "markdown"];

let client;

function hasCode(document) {
  return document.languageId !== "markdown" || /^\s*(```|~~~)+\s*\{?\.?k\b/m.test(document.getText());
}

async function start(watcher) {
  const settings = vscode.workspace.getConfiguration("krun");
  const server = {command: settings.get("path"), args: ["lsp", ...settings.get("arguments")]};
  const documentSelector = LANGUAGES.flatMap((language) => [{language, scheme: "file"}, {language, scheme: "untitled"}]);
  client = new LanguageClient("krun", "krun", server, {documentSelector, synchronize: {fileEvents: watcher}});
  try {
    await client.start();
  } catch {
    vscode.window.showErrorMessage(`Cannot start "${server.command}". Install krun, or set krun.path.`);
  }
}

async function deactivate() {
  const running = client;
  client = undefined;
  if (running?.isRunning()) await running.stop();
}

function activate(context) {
  const watcher = vscode.workspace.createFileSystemWatcher("**/*.{k,kdef,md}");
  // Most Markdown is no definition, and needs no server.
  const startIfNeeded = () => {
    const isServed = (document) => LANGUAGES.includes(document.languageId) && hasCode(document);
    return !client && vscode.workspace.textDocuments.some(isServed) ? start(watcher) : undefined;
  };
  const restartIfChanged = async (change) => {
    if (!change.affectsConfiguration("krun")) return;
    await deactivate();
    await startIfNeeded();
  };
  context.subscriptions.push(watcher, vscode.workspace.onDidOpenTextDocument(startIfNeeded),
                             vscode.workspace.onDidSaveTextDocument(startIfNeeded),
                             vscode.workspace.onDidChangeConfiguration(restartIfChanged));
  return startIfNeeded();
}

module.exports = {activate, deactivate};
