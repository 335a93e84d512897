/** Conflicts side by side, and the user's choices. */

import { rowName, shown } from "./cells.js";
import { ask } from "./dialogs.js";
import { button, counted, html } from "./dom.js";

/** @import {Child} from "./dom.js" */
/** @import {Members} from "./exact.js" */
/** @import {Conflict} from "./api.js" */

/** What happened, what "mine" would do and what "theirs" would. */
const WORDS = {
  changed: ["Someone else changed this row, which you deleted.", "Delete it anyway", "Keep their row"],
  deleted: ["Someone else deleted this row.", "Insert it again", "Let it go"],
  "parent-deleted": ["Someone else deleted the row that this one belongs or refers to.", "Insert that again", "Give up my change"],
  "child-added": ["Someone else added rows beneath this one, which you deleted.", "Delete those too", "Keep the row"],
  "left-view": ["This row is no longer in the view.", "", "Give up my change"],
};

/**
 * @param {Conflict[]} conflicts
 * @returns {Promise<Members | undefined>} the choices by conflict id, unless the user backs out
 */
export async function choose(conflicts) {
  const cards = html("div");
  conflicts.forEach((conflict) => cards.append(card(conflict)));
  const inputs = [...cards.querySelectorAll("input")];
  const chooseAll = (/** @type {string} */ side) =>
    inputs.filter(({ value }) => value === side).forEach((input) => (input.checked = true));
  const accepted = await ask(
    {
      id: "conflicts",
      title: counted(conflicts.length, "conflict"),
      note: "Nothing has been saved. Choose what should stand; changes that do not overlap are merged for you.",
      accept: "Merge",
    },
    html(
      "div",
      { class: "choose-all" },
      button({ class: "quiet" }, "All mine", () => chooseAll("mine")),
      button({ class: "quiet" }, "All theirs", () => chooseAll("theirs")),
    ),
    cards,
  );
  /** @type {Record<string, string | Record<string, string>>} */
  const choices = {};
  for (const { name, value } of inputs.filter(({ checked }) => checked)) {
    const [id, column] = /** @type {[string, string | null]} */ (JSON.parse(name));
    const earlier = choices[id];
    choices[id] = column === null ? value : { ...(typeof earlier === "object" && earlier), [column]: value };
  }
  return accepted ? choices : undefined;
}

/** @param {Conflict} conflict */
function card(conflict) {
  const { id, kind, columns, myChange } = conflict;
  const byColumn = kind === "changed" && myChange === "modified" && columns.some(({ overlapping }) => overlapping);
  const [story, mine, theirs] = WORDS[kind];
  /** @type {(column: string | null, side: string, label: Child) => HTMLElement} */
  const option = (column, side, label) =>
    html(
      "label",
      { class: "option" },
      html("input", { type: "radio", required: true, name: JSON.stringify([id, column]), value: side }),
      label,
    );
  const noRow = () => html("span", { class: "nothing" }, "deleted");
  const rows = columns.map((column) => {
    const ours = myChange === "deleted" ? noRow() : shown(column.mine);
    const others = kind === "changed" ? shown(column.theirs) : noRow();
    const open = byColumn && column.overlapping;
    return html(
      "tr",
      {},
      html("th", { scope: "row" }, column.name),
      html("td", { class: "original" }, shown(column.original)),
      html("td", { class: "mine" }, open ? option(column.name, "mine", ours) : ours),
      html("td", { class: "theirs" }, open ? option(column.name, "theirs", others) : others),
    );
  });
  const headings = ["Column", "Original", "Mine", "Theirs"].map((name) => html("th", { scope: "col" }, name));
  return html(
    "section",
    { class: "conflict" },
    html("h3", {}, rowName(conflict.type, conflict.key)),
    html("p", {}, byColumn ? "You and someone else both changed this row." : story),
    rows.length > 0 && html("table", {}, html("tr", {}, ...headings), ...rows),
    !byColumn && html("div", { class: "sides" }, mine && option(null, "mine", mine), option(null, "theirs", theirs)),
  );
}
