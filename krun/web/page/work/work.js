// A piece of work: a definition, a program, its input, and what is expected of it.
import {storage} from "./storage.js";

// A text that can be edited. An edit is stored under `key`, so files with one key share their edits.
export class WorkFile {
  constructor(name, key, original) {
    this.name = name;
    this.original = original.replace(/\r\n?/g, "\n");
    this.key = `edit:${key}`;
    this.readAgain();
  }

  get isEdited() {
    return this.text !== this.original;
  }

  readAgain() {
    this.text = storage.get(this.key) ?? this.original;
  }

  edit(text) {
    this.text = text;
    storage.set(this.key, this.isEdited ? text : null);
  }
}

// The texts that go with a program, by the names that they have in a suite, with the endings of their files.
export const COMPANIONS = {stdin: ".in", expect: ".expect", stdout: ".out"};

export const companionName = (programName, part) => programName.replace(/\.[^.]*$/, "") + COMPANIONS[part];

export class Work {
  // `definition` is a list of files with the main one first. `companions` has a file for each of COMPANIONS.
  constructor({id, title, definition, program, companions, search}) {
    Object.assign(this, {id, title, definition, program, companions});
    this.search = (storage.get(`search:${id}`) ?? String(search)) === "true";
  }

  get files() {
    return [...this.definition, this.program, ...Object.values(this.companions)];
  }

  setSearch(search) {
    this.search = search;
    storage.set(`search:${this.id}`, String(search));
  }

  // The fields of runs.hpp.
  request() {
    const {stdin, expect, stdout} = this.companions;
    return {
      files: Object.fromEntries(this.definition.map(({name, text}) => [name, text])),
      definition: this.definition[0].name, program: this.program.text, programName: this.program.name,
      input: stdin.text, expectation: expect.text, output: stdout.text, search: this.search,
    };
  }

  // The form in which it is put in a link, and kept as the user's own.
  snapshot() {
    const plain = ({name, text}) => ({name, text});
    return {
      format: 1, title: this.title, definition: this.definition.map(plain), program: plain(this.program),
      ...Object.fromEntries(Object.entries(this.companions).map(([part, file]) => [part, file.text])),
      search: this.search,
    };
  }
}
