/** One graph in the service. The service holds the edits; this side shows what it answers. */

import { Problem, request } from "./api.js";
import { parse, stringify } from "./exact.js";
import { Tree, step } from "./tree.js";

/** @import {Members, Value} from "./exact.js" */
/** @import {Change, Model, Property, Statement, View} from "./api.js" */
/** @import {Row, Table} from "./tree.js" */

const UNDO_STEPS = 50;

export class Session {
  /** @type {Tree | undefined} */ tree;
  #text = "";
  #tag = "";

  /** The documents before each edit since the last save. @type {string[]} */
  #history = [];

  /** Requests go one at a time, as each one's paths depend on the answer before. @type {Promise<unknown>} */
  #queue = Promise.resolve();

  onChange = () => {};

  /**
   * @param {Model} model
   * @param {View} view
   * @param {string} path
   */
  constructor(model, view, path) {
    this.model = model;
    this.view = view;
    this.path = path;
  }

  /**
   * @param {Model} model
   * @param {View} view
   * @param {Record<string, string>} params
   */
  static async load(model, view, params) {
    const answer = await request("POST", "graphs", { body: stringify({ view: view.name, params }) });
    const session = new Session(model, view, answer.location.slice(1));
    session.#show(answer, []);
    return session;
  }

  get canUndo() {
    return this.#history.length > 0;
  }

  get changes() {
    return this.tree?.changes ?? [];
  }

  async reload() {
    await this.#accept(await request("GET", this.path));
  }

  /** Ends when every earlier request has been answered. */
  async settled() {
    await this.#queue;
  }

  /**
   * @param {Row} row
   * @param {Property} column
   * @param {Value} value
   */
  set(row, column, value) {
    return this.#patch(() => [{ op: "add", path: this.#pathOf(row) + step(column.name), value }]);
  }

  /**
   * Adds an empty row, and returns it.
   * @param {Table} table
   */
  async add(table) {
    await this.#patch(() => [{ op: "add", path: this.#endOf(table), value: {} }]);
    return this.tree?.tables.get(table.id)?.rows.findLast((row) => row.path !== null);
  }

  /**
   * Copying first keeps both paths valid, wherever the two places are.
   * @param {Row} row
   * @param {Table} table
   */
  move(row, table) {
    return this.#patch(() => [
      { op: "copy", from: this.#pathOf(row), path: this.#endOf(table) },
      { op: "remove", path: this.#pathOf(row) },
    ]);
  }

  /** @param {Row} row */
  remove(row) {
    return this.#patch(() => [{ op: "remove", path: this.#pathOf(row) }]);
  }

  /**
   * Takes back one row's change, or all changes.
   * @param {Change} [change]
   */
  revert(change) {
    const row = change && this.tree?.changed.get(change);
    return this.#edit("POST", "/undo", () => {
      const current = row ? this.tree?.rows.get(row.id)?.change : change;
      return change ? JSON.stringify({ change: current ? this.changes.indexOf(current) : -1 }) : "{}";
    });
  }

  undo() {
    return this.#enqueue(async () => {
      // An absent column counts as untouched, so new rows are made afresh under other ids.
      const body = this.#history.at(-1)?.replace(/"\$(id|ref)":"new-/g, '"$$$1":"again-');
      if (body !== undefined) {
        const answer = await request("PUT", this.path, { body, tag: this.#tag });
        this.#history.pop();
        await this.#accept(answer);
      }
    });
  }

  plan() {
    return this.#enqueue(async () => {
      const { text } = await request("GET", `${this.path}/plan`);
      return /** @type {{statements: Statement[]}} */ (parse(text)).statements;
    });
  }

  /** @returns {Promise<{inserted: number, updated: number, deleted: number}>} */
  apply() {
    return this.#enqueue(async () => {
      const { text, tag } = await request("POST", `${this.path}/apply`, { tag: this.#tag });
      this.#history = [];
      this.#show({ text: stringify(/** @type {{data: Members}} */ (parse(text)).data), tag }, []);
      return JSON.parse(text);
    });
  }

  /** @param {Members} choices */
  rebase(choices) {
    return this.#enqueue(async () => {
      const answer = await request("POST", `${this.path}/rebase`, { body: stringify({ choices }), tag: this.#tag });
      // An older document would now take back what others saved.
      this.#history = [];
      await this.#accept(answer);
    });
  }

  /** Lets the service forget the graph, as it would by itself in time. */
  async drop() {
    this.onChange = () => {};
    await request("DELETE", this.path, { keepalive: true }).catch(() => {});
  }

  /** @param {() => {op: string, path: string, from?: string, value?: Value}[]} operations */
  #patch(operations) {
    return this.#edit("PATCH", "", () => stringify(operations()));
  }

  /**
   * @param {string} method
   * @param {string} suffix
   * @param {() => string} body
   */
  #edit(method, suffix, body) {
    return this.#enqueue(async () => {
      const answer = await request(method, this.path + suffix, { body: body(), tag: this.#tag });
      this.#history = [...this.#history.slice(1 - UNDO_STEPS), this.#text];
      await this.#accept(answer);
    });
  }

  /**
   * @template T
   * @param {() => Promise<T>} work
   */
  #enqueue(work) {
    const result = this.#queue.then(work).catch(async (failure) => {
      if (failure instanceof Problem && failure.status === 412) {
        this.#history = [];
        await this.reload();
        throw new Error("The graph had changed meanwhile, so that was not done. It is now shown as it stands.");
      }
      throw failure;
    });
    this.#queue = result.catch(() => {});
    return result;
  }

  /** @param {{text: string, tag: string}} document */
  async #accept(document) {
    const { text, tag } = await request("GET", `${this.path}/changes`);
    if (tag === document.tag) {
      this.#show(document, /** @type {{changes: Change[]}} */ (parse(text)).changes);
    } else {
      this.#history = [];
      await this.reload();
    }
  }

  /**
   * @param {{text: string, tag: string}} document
   * @param {Change[]} changes
   */
  #show({ text, tag }, changes) {
    this.tree = new Tree(this.model, this.view, /** @type {Members} */ (parse(text)), changes, this.tree);
    this.#text = text;
    this.#tag = tag;
    this.onChange();
  }

  /** @param {Row} row */
  #pathOf(row) {
    const path = this.tree?.rows.get(row.id)?.path;
    if (!path) {
      throw new Error("That row is no longer there.");
    }
    return path;
  }

  /** @param {Table} table */
  #endOf({ owner, property }) {
    return (owner ? this.#pathOf(owner) : "") + step(property.name) + (property.kind === "list" ? "/-" : "");
  }
}
