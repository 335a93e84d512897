/** Draws one line of the grid. */

import { shown, textOf } from "./cells.js";
import { html, icon } from "./dom.js";
import { isObject, member } from "./exact.js";
import { canAdd, canEdit, canMove, captionOf, isShown } from "./tree.js";

/** @import {Value} from "./exact.js" */
/** @import {Property} from "./api.js" */
/** @import {Line, Measure} from "./layout.js" */
/** @import {Row, Tree} from "./tree.js" */

export const LINE_HEIGHT = 32;
const INDENT = 28;
const HANDLE_WIDTH = 196;

/**
 * Where a cell starts; past the last one, where the line ends.
 * @param {Line} line
 * @param {Measure[]} measures
 * @param {number} column
 */
export function offsetOf(line, measures, column) {
  return measures.slice(0, column).reduce((sum, { width }) => sum + width, line.depth * INDENT + HANDLE_WIDTH);
}

/** @param {Row} row */
export function hasTables(row) {
  return row.tables.some(({ kind }) => isShown(kind));
}

/**
 * @param {Tree} tree
 * @param {Line} line
 * @param {Measure[]} measures
 * @param {(row: Row, column: Property) => Value | undefined} valueAt
 */
export function drawLine(tree, line, measures, valueAt) {
  const { row, table } = line;
  const cells = table.kind.columns.map((column, index) => {
    const cell = row ? valueCell(tree, row, column, valueAt(row, column)) : headingCell(column);
    cell.dataset.column = String(index);
    cell.dataset.name = column.name;
    cell.classList.toggle("numeric", measures[index].numeric);
    cell.style.width = `${measures[index].width}px`;
    return cell;
  });
  const handle = row ? rowHandle(line, row) : tableHandle(line);
  handle.style.width = `${HANDLE_WIDTH}px`;
  const drawn = html(
    "div",
    {
      role: "row",
      class: `line ${row ? (row.change?.change ?? "") : "head"}`,
      "data-type": table.kind.type.name,
      "data-tone": line.depth % 4,
      "aria-level": line.depth + 1,
      "aria-expanded": row && hasTables(row) ? String(line.open) : undefined,
    },
    handle,
    ...cells,
  );
  drawn.style.left = `${line.depth * INDENT}px`;
  return drawn;
}

/**
 * @param {Parameters<typeof icon>[0]} action
 * @param {string} label
 */
function tool(action, label) {
  const attributes = { type: "button", class: "tool", tabindex: -1, title: label, "aria-label": label };
  return html("button", { ...attributes, "data-action": action }, icon(action));
}

/** @param {Line} line */
function tableHandle({ table }) {
  const count = table.rows.filter((row) => row.path !== null).length;
  return html(
    "div",
    { role: "columnheader", class: "handle" },
    html("b", { title: table.property.name }, table.property.name),
    html("span", { class: "count" }, count.toLocaleString("en")),
    canAdd(table) && tool("add", `Add ${table.kind.type.name} (Alt+N)`),
  );
}

/**
 * @param {Line} line
 * @param {Row} row
 */
function rowHandle(line, row) {
  const { change } = row;
  const words = { created: "new", deleted: "deleted", modified: change?.moved ? "moved" : "edited" };
  const inside = row.tables.reduce((sum, table) => sum + table.rows.length, 0);
  return html(
    "div",
    { role: "rowheader", class: "handle" },
    hasTables(row) && tool("toggle", line.open ? "Collapse (Space)" : "Expand (Space)"),
    !line.open && inside > 0 && !change && html("span", { class: "count" }, inside.toLocaleString("en")),
    change && html("span", { class: `badge ${change.change}` }, words[change.change]),
    html(
      "span",
      { class: "row-tools" },
      change && tool("revert", "Take back this row's change (Alt+Z)"),
      canMove(row) && tool("move", "Move (Alt+M)"),
      row.path !== null && row.table.kind.rights.delete && tool("remove", "Delete (Ctrl+Delete)"),
    ),
  );
}

/** @param {Property} column */
function headingCell(column) {
  const title = column.target ? `Refers to ${column.target}` : column.type === "any" ? undefined : column.type;
  return html(
    "div",
    { role: "columnheader", class: "cell", title },
    column.name,
    column.key && html("span", { class: "key" }, "key"),
  );
}

/**
 * @param {Tree} tree
 * @param {Row} row
 * @param {Property} column
 * @param {Value | undefined} value
 */
function valueCell(tree, row, column, value) {
  const edited = row.change?.change === "modified" && Object.hasOwn(row.change.new, column.name);
  const old = edited && row.change ? member(row.change.old, column.name) : undefined;
  const target = tree.target(column, value);
  return html(
    "div",
    {
      role: "gridcell",
      class: edited ? "cell edited" : "cell",
      "aria-readonly": String(!canEdit(row, column)),
      title: old === undefined ? undefined : `Was ${old === null ? "null" : textOf(old).slice(0, 200)}`,
    },
    isObject(value) ? html("span", { class: "nothing" }, "new") : shown(value),
    target && html("span", { class: "target" }, captionOf(target)),
  );
}
