// A client of krun's language server, for the definition and the program of one piece of work.
import {Engine} from "./engine.js";

const PATIENCE_SECONDS = 30;

const engine = new Engine();
// The engine takes one request at a time, and the server in it belongs to the client that spoke last.
let lastExchange = Promise.resolve(), served = null;

export class LanguageClient {
  tokenTypes = [];
  #work;
  #sentTexts = new Map();
  #diagnostics = new Map();

  constructor(work) {
    this.#work = work;
  }

  // As of the last answer.
  diagnosticsOf(file) {
    return this.#diagnostics.get(file) ?? [];
  }

  // Nothing for a file that is built into krun.
  fileAt(uri) {
    return this.#files.find(file => decodeURIComponent(this.#uriOf(file)) === decodeURIComponent(uri));
  }

  // Brings the diagnostics up to date.
  async check() {
    await this.#exchange([]);
  }

  // `method` is what follows "textDocument/".
  async ask(method, file, parameters = {}) {
    const params = {textDocument: {uri: this.#uriOf(file)}, ...parameters};
    const said = await this.#exchange([{id: "asked", method: `textDocument/${method}`, params}]);
    return said.find(({id}) => id === "asked").result ?? null;
  }

  get #files() {
    return [...this.#work.definition, this.#work.program];
  }

  // The program's own name could make it pass for a definition.
  #uriOf(file) {
    return "file:///" + (file === this.#work.program ? "program" : file.name.split("/").map(encodeURIComponent).join("/"));
  }

  #exchange(messages) {
    const exchange = lastExchange.then(async () => {
      const said = await engine.ask(this.#requestWith(messages), {patience: PATIENCE_SECONDS});
      said.forEach(message => this.#takeNote(message));
      return said;
    });
    lastExchange = exchange.catch(() => {});
    return exchange;
  }

  #requestWith(messages) {
    if (served === this && engine.isStarted) return {kind: "messages", messages: [...this.#changes(), ...messages]};
    served = this;
    this.#sentTexts.clear();
    this.#diagnostics.clear();
    return {
      kind: "startServer",
      definition: "/" + this.#work.definition[0].name,
      messages: [{id: "start", method: "initialize"}, ...this.#changes(), ...messages],
    };
  }

  #changes() {
    return this.#files.filter(file => this.#sentTexts.get(file) !== file.text).map(file => {
      const uri = this.#uriOf(file), {text} = file, isOpen = this.#sentTexts.has(file);
      this.#sentTexts.set(file, text);
      if (isOpen) return {method: "textDocument/didChange", params: {textDocument: {uri}, contentChanges: [{text}]}};
      const languageId = file === this.#work.program ? "program" : "kdef";
      return {method: "textDocument/didOpen", params: {textDocument: {uri, languageId, text}}};
    });
  }

  #takeNote({id, method, params, result}) {
    if (id === "start") this.tokenTypes = result.capabilities.semanticTokensProvider.legend.tokenTypes;
    if (method === "textDocument/publishDiagnostics") this.#diagnostics.set(this.fileAt(params.uri), params.diagnostics);
  }
}
