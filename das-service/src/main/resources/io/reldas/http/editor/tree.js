/** A document as rows in nested tables, joined with the model, the view's rights and the changes. */

import { textOf } from "./cells.js";
import { isObject, member, stringify } from "./exact.js";

/** @import {Members, Value} from "./exact.js" */
/** @import {Change, Model, Property, Rights, Type, View} from "./api.js" */

/**
 * All that is known of one type in this document.
 * @typedef {object} Kind
 * @property {Type} type
 * @property {Rights} rights
 * @property {Property[]} columns those that the view returns or may write
 * @property {Row[]} rows
 * @property {Map<string, Row>} byKey
 */
/**
 * @typedef {object} Table
 * @property {string} id
 * @property {string} path
 * @property {Property} property
 * @property {Kind} kind
 * @property {Row | null} owner
 * @property {Row[]} rows
 */
/**
 * @typedef {object} Row
 * @property {string} id the same after an edit, as its path may not be
 * @property {string | null} path null once deleted
 * @property {Members} data
 * @property {Table} table
 * @property {Table[]} tables
 * @property {Change} [change]
 */

/** @type {Rights} */
const READ_ONLY = { columns: [], create: false, delete: false, move: false };

/** @param {string} name */
export function step(name) {
  return `/${name.replaceAll("~", "~0").replaceAll("/", "~1")}`;
}

/** @param {Property} property */
export function isContainment(property) {
  return property.kind === "list" || property.kind === "single";
}

/** @param {Kind} kind */
export function isShown(kind) {
  return kind.rows.length > 0 || kind.rights !== READ_ONLY;
}

/** @param {Table} table */
export function canAdd(table) {
  return table.kind.rights.create && (table.property.kind === "list" || !table.rows.some((row) => row.path));
}

/**
 * The key of a stored row stays as it is: changing it here would look like another row.
 * @param {Row} row
 * @param {Property} column
 */
export function canEdit(row, column) {
  const keyIsFree = !column.key || row.change?.change === "created";
  return row.path !== null && keyIsFree && row.table.kind.rights.columns.includes(column.name);
}

/** @param {Row} row */
export function canMove(row) {
  const { kind } = row.table;
  return row.path !== null && kind.rights.move && !kind.type.inheritsKey && row.table.owner !== null;
}

/**
 * @param {Row} row
 * @returns {Members}
 */
export function keyOf(row) {
  const keys = row.table.kind.type.properties.filter((property) => property.key);
  return Object.fromEntries(keys.map(({ name }) => [name, member(row.data, name) ?? null]));
}

/**
 * A row's first text, by which people know it.
 * @param {Row} row
 */
export function captionOf(row) {
  const texts = row.table.kind.columns
    .filter((column) => column.kind === "column" && !column.key)
    .map((column) => member(row.data, column.name));
  return textOf(texts.find((value) => typeof value === "string" && value !== "")).slice(0, 80);
}

export class Tree {
  /** @type {Map<string, Kind>} */ kinds = new Map();
  /** @type {Map<string, Row>} */ rows = new Map();
  /** @type {Map<string, Table>} */ tables = new Map();
  /** @type {Map<string, Row>} */ #byPath = new Map();
  /** @type {Map<Property, Map<string, Row>>} */ #byUnique = new Map();
  /** @type {Map<Change, Row>} */ changed = new Map();

  /**
   * @param {Model} model
   * @param {View} view
   * @param {Members} document
   * @param {Change[]} changes
   * @param {Tree} [previous] tells where deleted rows stood
   */
  constructor(model, view, document, changes, previous) {
    for (const type of model.types) {
      const rights = Object.hasOwn(view.write, type.name) ? view.write[type.name] : READ_ONLY;
      this.kinds.set(type.name, { type, rights, columns: [], rows: [], byKey: new Map() });
    }
    this.changes = changes;
    this.top = this.#readTables(model.root, document, null);
    this.#mark(changes, previous);
    for (const kind of this.kinds.values()) {
      kind.columns = kind.type.properties.filter(
        ({ kind: sort, name }) =>
          (sort === "column" || sort === "reference") &&
          (kind.rights.columns.includes(name) || kind.rows.some((row) => Object.hasOwn(row.data, name))),
      );
    }
  }

  /** The number of rows that are not deleted. */
  get size() {
    return this.#byPath.size;
  }

  /**
   * The row that a reference points at, if the document has it.
   * @param {Property} reference
   * @param {Value | undefined} value
   */
  target(reference, value) {
    if (reference.kind !== "reference" || value === undefined || value === null) {
      return undefined;
    }
    if (isObject(value)) {
      return this.rows.get(`$${textOf(value.$ref)}`);
    }
    const kind = this.kinds.get(reference.target ?? "");
    const { references } = reference;
    if (!kind || references === undefined) {
      return kind?.byKey.get(textOf(value));
    }
    if (!this.#byUnique.has(reference)) {
      const rows = kind.rows.filter(({ path, data }) => path !== null && (member(data, references) ?? null) !== null);
      this.#byUnique.set(reference, new Map(rows.map((row) => [textOf(member(row.data, references)), row])));
    }
    return this.#byUnique.get(reference)?.get(textOf(value));
  }

  /**
   * @param {Property[]} properties
   * @param {Members} data
   * @param {Row | null} owner
   * @returns {Table[]}
   */
  #readTables(properties, data, owner) {
    return properties.filter(isContainment).map((property) => {
      const kind = /** @type {Kind} */ (this.kinds.get(property.target ?? ""));
      const name = step(property.name);
      /** @type {Table} */
      const table = { id: (owner?.id ?? "") + name, path: (owner?.path ?? "") + name, property, kind, owner, rows: [] };
      this.tables.set(table.id, table);
      const held = member(data, property.name) ?? [];
      (Array.isArray(held) ? held : [held]).filter(isObject).forEach((object, index) => {
        const path = property.kind === "list" ? `${table.path}/${index}` : table.path;
        const row = this.#makeRow(table, object, path);
        table.rows.push(row);
        this.#byPath.set(path, row);
        row.tables = this.#readTables(kind.type.properties, object, row);
      });
      return table;
    });
  }

  /**
   * @param {Table} table
   * @param {Members} data
   * @param {string | null} path
   */
  #makeRow(table, data, path) {
    /** @type {Row} */
    const row = { id: "", path, data, table, tables: [] };
    const { type, rows, byKey } = table.kind;
    const key = Object.values(keyOf(row));
    row.id = data.$id ? `$${textOf(data.$id)}` : (type.inheritsKey ? table.id : type.name) + stringify(key);
    this.rows.set(row.id, row);
    rows.push(row);
    if (key.length === 1 && path !== null) {
      byKey.set(textOf(key[0]), row);
    }
    return row;
  }

  /**
   * @param {Change[]} changes
   * @param {Tree} [previous]
   */
  #mark(changes, previous) {
    /** @type {[number, Row][]} */
    const deleted = [];
    for (const change of changes) {
      let row = this.#byPath.get(change.path ?? "");
      if (change.change === "deleted" && typeof change.from === "string") {
        const tables = change.from === "" ? this.top : this.#byPath.get(change.from)?.tables;
        const table = tables?.find(({ kind }) => kind.type.name === change.type);
        if (table) {
          row = this.#makeRow(table, change.old, null);
          const earlier = previous?.rows.get(row.id);
          deleted.push([earlier ? earlier.table.rows.indexOf(earlier) : table.rows.length, row]);
        }
      }
      if (row) {
        row.change = change;
        this.changed.set(change, row);
      }
    }
    for (const [index, row] of deleted.sort(([a], [b]) => a - b)) {
      row.table.rows.splice(index, 0, row);
    }
  }
}
