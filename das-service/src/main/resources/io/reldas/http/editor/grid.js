/** The nested tables. Only the lines in sight exist as elements, so size costs next to nothing. */

import { textOf, valueOf } from "./cells.js";
import { html } from "./dom.js";
import { member } from "./exact.js";
import { linesOf, measure } from "./layout.js";
import { LINE_HEIGHT, drawLine, hasTables, offsetOf } from "./lines.js";
import { canAdd, canEdit, canMove } from "./tree.js";

/** @import {Value} from "./exact.js" */
/** @import {Property} from "./api.js" */
/** @import {Line, Measure} from "./layout.js" */
/** @import {Row, Table, Tree} from "./tree.js" */

/**
 * What the grid asks for. Each promise ends when the tree has been shown again.
 * @typedef {object} Commands
 * @property {(row: Row, column: Property, value: Value) => Promise<void>} set
 * @property {(row: Row, column: Property) => Promise<void>} refer
 * @property {(table: Table) => Promise<void>} add
 * @property {(row: Row) => Promise<void>} move
 * @property {(row: Row) => Promise<void>} remove
 * @property {(row: Row) => Promise<void>} revert
 * @property {(failure: unknown) => void} report
 */

const SPARE_LINES = 6;
const RIGHT_MARGIN = 10;
const MOST_ROWS_OPEN = 300;

export class Grid {
  /** @type {Tree | undefined} */ #tree;
  /** @type {Line[]} */ #lines = [];
  /** @type {Map<string, Measure[]>} */ #measures = new Map();
  /** @type {Map<string, boolean>} */ #opened = new Map();
  /** Values that are typed in but not yet answered. @type {Map<string, {value: Value}>} */ #sent = new Map();
  /** @type {{row: Row, column: Property, initial: string, example?: Value} | undefined} */ #editing;
  #openByDefault = true;
  #filter = "";
  #width = 0;
  #line = 0;
  #column = 0;

  /** While rows are coming or going, a key would land on the wrong one. */
  #waiting = false;

  #sheet = html("div", { role: "rowgroup" });
  #input = html("textarea", { class: "cell-input", spellcheck: "false", hidden: true });
  #canvas = html("div", { class: "canvas" }, this.#sheet, this.#input);

  /**
   * @param {HTMLElement} element
   * @param {Commands} commands
   */
  constructor(element, commands) {
    this.element = element;
    this.commands = commands;
    element.append(this.#canvas);
    element.addEventListener("scroll", () => this.#draw());
    element.addEventListener("keydown", (event) => this.#onKey(event));
    this.#sheet.addEventListener("mousedown", (event) => this.#onMouse(event));
    this.#input.addEventListener("blur", () => document.hasFocus() && this.finishEditing());
    new ResizeObserver(() => this.#draw()).observe(element);
  }

  /**
   * Starts afresh, with another graph or none.
   * @param {Tree} [tree]
   */
  reset(tree) {
    this.#stopEditing();
    this.#opened.clear();
    this.#openByDefault = (tree?.size ?? 0) <= MOST_ROWS_OPEN;
    this.#lines = [];
    this.#line = 1;
    this.#column = 0;
    this.element.scrollTo(0, 0);
    this.show(tree);
  }

  /** @param {Tree} [tree] */
  show(tree) {
    this.#tree = tree;
    this.#measures.clear();
    this.#arrange();
  }

  /** @param {string} text */
  filter(text) {
    this.#filter = text.trim();
    this.element.scrollTop = 0;
    this.#arrange();
  }

  /** @param {boolean} open */
  openAll(open) {
    this.#opened.clear();
    this.#openByDefault = open;
    this.#arrange();
  }

  /**
   * Opens the way to a row and puts the cursor on it.
   * @param {Row} row
   */
  reveal(row) {
    for (let owner = row.table.owner; owner; owner = owner.table.owner) {
      this.#opened.set(owner.id, true);
    }
    this.#arrange();
    const index = this.#lines.findIndex(({ id }) => id === row.id);
    const column = row.table.kind.columns.findIndex((column) => canEdit(row, column) && !column.key);
    this.element.focus();
    this.#goTo(index < 0 ? this.#line : index, column);
  }

  /** Sends what has been typed into the open cell, if anything. */
  finishEditing() {
    const editing = this.#editing;
    const typed = this.#input.value;
    this.#stopEditing();
    if (!editing || typed === editing.initial) {
      return;
    }
    const { row, column, example } = editing;
    const current = this.#valueAt(row, column);
    // A text area turns every line end into a line feed.
    const text = textOf(current).includes("\r\n") ? typed.replaceAll("\n", "\r\n") : typed;
    try {
      this.#set(row, column, valueOf(text, column, current ?? example));
    } catch (failure) {
      this.commands.report(failure);
    }
  }

  #arrange() {
    const current = this.#lines[this.#line]?.id;
    const tree = this.#tree;
    const isOpen = (/** @type {Row} */ row) => this.#opened.get(row.id) ?? this.#openByDefault;
    this.#lines = tree ? linesOf(tree, isOpen, this.#filter) : [];
    const found = this.#lines.findIndex(({ id }) => id === current);
    this.#line = found >= 0 ? found : Math.max(0, Math.min(this.#line, this.#lines.length - 1));
    this.#canvas.style.height = `${(this.#lines.length + 1) * LINE_HEIGHT}px`;
    this.element.setAttribute("aria-rowcount", String(this.#lines.length));
    this.element.dataset.empty = tree && this.#lines.length === 0 ? "No rows to show." : "";
    this.#draw();
  }

  #draw() {
    const { scrollTop, clientHeight, clientWidth } = this.element;
    this.#width = clientWidth;
    const top = Math.floor(scrollTop / LINE_HEIGHT);
    const end = Math.min(this.#lines.length, top + Math.ceil(clientHeight / LINE_HEIGHT) + SPARE_LINES);
    const drawn = [];
    for (let index = Math.max(0, top - SPARE_LINES); index < end; index++) {
      drawn.push(this.#drawLine(index, index * LINE_HEIGHT));
    }
    const first = this.#lines[top + 1];
    if (first?.row && scrollTop > 0) {
      const heading = this.#drawLine(
        this.#lines.findLastIndex(({ id }, index) => index <= top && id === first.table.id),
        scrollTop,
      );
      heading.classList.add("pinned");
      heading.setAttribute("aria-hidden", "true");
      heading.querySelector("#cursor")?.removeAttribute("id");
      drawn.push(heading);
    }
    this.#sheet.replaceChildren(...drawn);
    this.element.setAttribute("aria-activedescendant", "cursor");
    this.#placeInput();
  }

  /**
   * @param {number} index
   * @param {number} top
   */
  #drawLine(index, top) {
    const line = this.#lines[index];
    const tree = /** @type {Tree} */ (this.#tree);
    const drawn = drawLine(tree, line, this.#measuresOf(line), (row, column) => this.#valueAt(row, column));
    drawn.style.top = `${top}px`;
    drawn.setAttribute("aria-rowindex", String(index + 1));
    if (index === this.#line) {
      drawn.classList.add("current");
      drawn.children[line.row ? this.#columnIn(line) + 1 : 0].id = "cursor";
    }
    return drawn;
  }

  /** @param {Line} line */
  #measuresOf(line) {
    const { kind } = line.table;
    const room = this.#width - RIGHT_MARGIN - offsetOf(line, [], 0);
    const key = `${room} ${kind.type.name}`;
    const measures = this.#measures.get(key) ?? measure(/** @type {Tree} */ (this.#tree), kind, room);
    this.#measures.set(key, measures);
    return measures;
  }

  /** @param {Line} line */
  #columnIn(line) {
    return Math.min(this.#column, line.table.kind.columns.length - 1);
  }

  /**
   * @param {Row} row
   * @param {Property} column
   */
  #valueAt(row, column) {
    const sent = this.#sent.get(`${row.id}/${column.name}`);
    return sent ? sent.value : member(row.data, column.name);
  }

  /**
   * @param {Row} row
   * @param {Property} column
   * @param {Value} value
   */
  async #set(row, column, value) {
    const cell = `${row.id}/${column.name}`;
    const sent = { value };
    this.#sent.set(cell, sent);
    this.#draw();
    await this.commands.set(row, column, value);
    if (this.#sent.get(cell) === sent) {
      this.#sent.delete(cell);
      this.#draw();
    }
  }

  /**
   * @param {number} index
   * @param {number} column
   */
  #goTo(index, column) {
    this.#line = Math.max(0, Math.min(index, this.#lines.length - 1));
    this.#column = Math.max(0, column);
    const line = this.#lines[this.#line];
    if (!line) {
      return;
    }
    const view = this.element;
    const measures = this.#measuresOf(line);
    const at = line.row ? this.#columnIn(line) : 0;
    const top = this.#line * LINE_HEIGHT;
    view.scrollTo(
      Math.min(
        at > 0 ? offsetOf(line, measures, at) : 0,
        Math.max(view.scrollLeft, offsetOf(line, measures, at + 1) + LINE_HEIGHT - view.clientWidth),
      ),
      Math.min(top - LINE_HEIGHT, Math.max(view.scrollTop, top + 2 * LINE_HEIGHT - view.clientHeight)),
    );
    this.#draw();
  }

  /** @param {MouseEvent} event */
  #onMouse(event) {
    const target = /** @type {Element} */ (event.target);
    const index = Number(target.closest(".line")?.getAttribute("aria-rowindex")) - 1;
    if (event.button !== 0 || !(index >= 0) || this.#waiting) {
      return;
    }
    // Drawing replaces the element under the mouse, which would take the focus with it.
    event.preventDefault();
    this.element.focus();
    const column = target.closest("[data-column]")?.getAttribute("data-column");
    const action = target.closest("[data-action]")?.getAttribute("data-action");
    this.#line = index;
    this.#column = column ? Number(column) : this.#column;
    this.#draw();
    if (action || (column && event.detail === 2 && this.#lines[index].row)) {
      this.#perform(action ?? "edit");
    }
  }

  /** @param {KeyboardEvent} event */
  #onKey(event) {
    const line = this.#lines[this.#line];
    if (!line || this.#waiting || event.isComposing) {
      return;
    }
    if (this.#editing ? this.#keyWhileEditing(event, line) : this.#keyOnCell(event, line)) {
      event.preventDefault();
    }
  }

  /**
   * @param {KeyboardEvent} event
   * @param {Line} line
   */
  #keyWhileEditing({ key, shiftKey }, line) {
    if (key === "Escape") {
      this.#stopEditing();
    } else if (key === "Tab" || (key === "Enter" && !shiftKey)) {
      this.finishEditing();
      this.#goTo(this.#line, this.#columnIn(line) + (key === "Enter" ? 0 : shiftKey ? -1 : 1));
    } else {
      return false;
    }
    return true;
  }

  /**
   * @param {KeyboardEvent} event
   * @param {Line} line
   */
  #keyOnCell(event, line) {
    const page = Math.floor(this.element.clientHeight / LINE_HEIGHT) - 2;
    const column = this.#columnIn(line);
    const control = event.ctrlKey || event.metaKey;
    const last = this.#lines.length - 1;
    /** @type {Record<string, [number, number]>} */
    const moves = {
      ArrowUp: [this.#line - 1, this.#column],
      ArrowDown: [this.#line + 1, this.#column],
      ArrowLeft: [this.#line, column - 1],
      ArrowRight: [this.#line, column + 1],
      PageUp: [this.#line - page, this.#column],
      PageDown: [this.#line + page, this.#column],
      Home: [control ? 0 : this.#line, 0],
      End: control ? [last, this.#column] : [this.#line, line.table.kind.columns.length],
    };
    /** @type {Record<string, string>} */
    const actions = event.altKey
      ? { KeyN: "add", KeyM: "move", KeyZ: "revert" }
      : control
        ? { Delete: "remove", Backspace: "remove" }
        : { Enter: line.row ? "edit" : "add", F2: "edit", " ": "toggle", Insert: "add", Delete: "clear" };
    // AltGr arrives as Ctrl with Alt, and types a character.
    const typing = [...event.key].length === 1 && !event.metaKey && event.ctrlKey === event.altKey;
    const action = event.altKey && event.ctrlKey ? undefined : actions[event.altKey ? event.code : event.key];
    if (action) {
      this.#perform(action);
    } else if (moves[event.key] && !event.altKey) {
      this.#goTo(...moves[event.key]);
    } else if (typing) {
      this.#startEditing(line, event.key);
    } else {
      return false;
    }
    return true;
  }

  /** @param {string} action */
  #perform(action) {
    const line = this.#lines[this.#line];
    const { row, table } = line;
    const column = table.kind.columns[this.#columnIn(line)];
    const editable = row && column && canEdit(row, column);
    if (action === "add" && canAdd(table)) {
      this.#await(this.commands.add(table));
    } else if (action === "toggle" && row && hasTables(row)) {
      this.#opened.set(row.id, !line.open);
      this.#arrange();
    } else if (action === "edit" && editable && this.#tree?.kinds.get(column.target ?? "")?.rows.length) {
      this.#await(this.commands.refer(row, column));
    } else if (action === "edit") {
      this.#startEditing(line);
    } else if (action === "clear" && editable) {
      this.#set(row, column, null);
    } else if (action === "move" && row && canMove(row)) {
      this.#await(this.commands.move(row));
    } else if (action === "remove" && row?.path && table.kind.rights.delete) {
      this.#await(this.commands.remove(row));
    } else if (action === "revert" && row?.change) {
      this.#await(this.commands.revert(row));
    }
  }

  /** @param {Promise<void>} work */
  async #await(work) {
    this.#waiting = true;
    await work;
    this.#waiting = false;
  }

  /**
   * @param {Line} line
   * @param {string} [firstKey] replaces the value
   */
  #startEditing(line, firstKey) {
    const { row } = line;
    const column = line.table.kind.columns[this.#columnIn(line)];
    if (!row || !column || !canEdit(row, column)) {
      return;
    }
    this.#input.value = textOf(this.#valueAt(row, column));
    const { example } = this.#measuresOf(line)[this.#columnIn(line)];
    this.#editing = { row, column, initial: this.#input.value, example };
    this.#input.value = firstKey ?? this.#input.value;
    this.#input.setAttribute("aria-label", column.name);
    this.#input.hidden = false;
    this.#goTo(this.#line, this.#column);
    this.#input.focus();
    this.#input.setSelectionRange(firstKey?.length ?? 0, this.#input.value.length);
  }

  #stopEditing() {
    this.#editing = undefined;
    if (document.activeElement === this.#input) {
      this.element.focus();
    }
    this.#input.hidden = true;
  }

  #placeInput() {
    const line = this.#lines[this.#line];
    if (this.#editing && line) {
      const measures = this.#measuresOf(line);
      const column = this.#columnIn(line);
      this.#input.style.top = `${this.#line * LINE_HEIGHT}px`;
      this.#input.style.left = `${offsetOf(line, measures, column)}px`;
      this.#input.style.minWidth = `${measures[column].width}px`;
    }
  }
}
