/** Which lines the grid has, and how wide their columns are. */

import { textOf } from "./cells.js";
import { Exact, member } from "./exact.js";
import { captionOf, isShown } from "./tree.js";

/** @import {Value} from "./exact.js" */
/** @import {Kind, Row, Table, Tree} from "./tree.js" */

/**
 * A table's heading, or with a row, one of its rows.
 * @typedef {{id: string, table: Table, row?: Row, depth: number, open: boolean}} Line
 */
/** @typedef {{width: number, numeric: boolean, example: Value | undefined}} Measure */

const CHARACTER = 8.2;
const PADDING = 28;
const NARROWEST = 64;
const WIDEST = 320;
const SAMPLED_ROWS = 300;

/**
 * @param {Tree} tree
 * @param {(row: Row) => boolean} isOpen
 * @param {string} filter keeps the rows that contain it, those around them and those beneath
 */
export function linesOf(tree, isOpen, filter) {
  const matches = matching(tree, filter);
  /** @type {Line[]} */
  const lines = [];
  /** @type {(tables: Table[], depth: number, narrowed: boolean) => void} */
  const add = (tables, depth, narrowed) => {
    for (const table of tables.filter(({ kind }) => isShown(kind))) {
      const rows = narrowed ? table.rows.filter((row) => matches.has(row) || row.data.$id) : table.rows;
      if (narrowed && rows.length === 0) {
        continue;
      }
      lines.push({ id: table.id, table, depth, open: false });
      for (const row of rows) {
        const leadsToMatch = matches.get(row) === true;
        const open = leadsToMatch || isOpen(row);
        lines.push({ id: row.id, table, row, depth, open });
        if (open) {
          add(row.tables, depth + 1, leadsToMatch);
        }
      }
    }
  };
  add(tree.top, 0, filter !== "");
  return lines;
}

/**
 * The rows to keep, each with whether a row beneath it matches.
 * @param {Tree} tree
 * @param {string} filter
 */
function matching(tree, filter) {
  /** @type {Map<Row, boolean>} */
  const matches = new Map();
  const wanted = filter.toLowerCase();
  for (const row of wanted ? tree.rows.values() : []) {
    if (row.table.kind.columns.some(({ name }) => textOf(member(row.data, name)).toLowerCase().includes(wanted))) {
      matches.set(row, matches.get(row) ?? false);
      for (let owner = row.table.owner; owner; owner = owner.table.owner) {
        matches.set(owner, true);
      }
    }
  }
  return matches;
}

/**
 * @param {Tree} tree
 * @param {Kind} kind
 * @param {number} room columns that need less share out the rest, text taking most of it
 * @returns {Measure[]}
 */
export function measure(tree, kind, room) {
  const stride = Math.ceil(kind.rows.length / SAMPLED_ROWS);
  const sample = kind.rows.filter((row, index) => index % stride === 0 || row.change);
  const measures = kind.columns.map((column) => {
    let longest = column.name.length + (column.key ? 3 : 0);
    /** @type {Value | undefined} */
    let example;
    for (const row of sample) {
      const value = member(row.data, column.name);
      const target = tree.target(column, value);
      longest = Math.max(longest, textOf(value).length + (target ? captionOf(target).length + 2 : 0));
      example ??= value;
    }
    const width = Math.round(Math.min(WIDEST, Math.max(NARROWEST, longest * CHARACTER + PADDING)));
    return { width, numeric: example instanceof Exact && column.kind === "column", example };
  });
  const spare = Math.max(0, room - measures.reduce((sum, { width }) => sum + width, 0));
  const shares = measures.map(({ numeric }, index) => (kind.columns[index].key ? 0.01 : numeric ? 1 : 3));
  const total = shares.reduce((sum, share) => sum + share, 0);
  return measures.map((needed, index) => ({ ...needed, width: needed.width + (spare * shares[index]) / total }));
}
