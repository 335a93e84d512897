/** Questions to the user. */

import { shown } from "./cells.js";
import { button, counted, html } from "./dom.js";

/** @import {Child} from "./dom.js" */
/** @import {Statement} from "./api.js" */

const MOST_LISTED = 200;

/**
 * Shows a modal form, and tells whether it was accepted.
 * @param {{id: string, title: string, note?: string, accept: string, cancel?: string | false}} words
 * @param {Child[]} content
 * @returns {Promise<boolean>}
 */
export function ask({ id, title, note, accept, cancel = "Cancel" }, ...content) {
  const submit = html("button", { type: "submit", class: "primary" }, accept);
  const form = html(
    "form",
    {},
    html("header", {}, html("h2", { id: `${id}-title` }, title), note && html("p", {}, note)),
    content.length > 0 && html("div", { class: "dialog-body" }, ...content),
    html("footer", {}, cancel && button({}, cancel, () => dialog.close()), submit),
  );
  const dialog = html("dialog", { id, "aria-labelledby": `${id}-title` }, form);
  form.addEventListener("submit", (event) => {
    event.preventDefault();
    dialog.close("accepted");
  });
  document.body.append(dialog);
  dialog.showModal();
  (form.querySelector("input") ?? submit).focus();
  return new Promise((resolve) => {
    dialog.addEventListener("close", () => {
      dialog.remove();
      resolve(dialog.returnValue === "accepted");
    });
  });
}

/**
 * @template T
 * @param {string} title
 * @param {{label: string, value: T}[]} options
 * @returns {Promise<T | undefined>}
 */
export async function pick(title, options) {
  const search = html("input", { type: "search", placeholder: "Type to narrow the list", "aria-label": "Search" });
  const list = html("select", { size: 10, required: true, "aria-label": title });
  const narrow = () => {
    const wanted = search.value.toLowerCase();
    const matches = [...options.entries()].filter(([, { label }]) => label.toLowerCase().includes(wanted));
    list.replaceChildren(...matches.slice(0, MOST_LISTED).map(([value, { label }]) => html("option", { value }, label)));
    list.selectedIndex = 0;
  };
  search.addEventListener("input", narrow);
  search.addEventListener("keydown", (event) => {
    if (event.key === "ArrowDown" || event.key === "ArrowUp") {
      event.preventDefault();
      const next = list.selectedIndex + (event.key === "ArrowDown" ? 1 : -1);
      list.selectedIndex = Math.max(0, Math.min(next, list.length - 1));
    }
  });
  list.addEventListener("dblclick", () => list.form?.requestSubmit());
  narrow();
  const note = options.length > MOST_LISTED ? `The first ${MOST_LISTED} matches are listed.` : undefined;
  const chosen = await ask({ id: "picker", title, note, accept: "Choose" }, search, list);
  return chosen ? options[Number(list.value)].value : undefined;
}

/**
 * @param {Statement[]} statements
 * @param {boolean} merged
 */
export function review(statements, merged) {
  const note = `${merged ? "Your changes are merged with what others saved. " : ""}${counted(statements.length, "statement")} will run in one transaction.`;
  const rest = statements.length - MOST_LISTED;
  return ask(
    { id: "review", title: "Review and save", note, accept: "Save" },
    html("ol", { class: "statements" }, ...statements.slice(0, MOST_LISTED).map(statement)),
    rest > 0 && html("p", {}, `And ${rest.toLocaleString("en")} more.`),
  );
}

/** @param {Statement} statement */
function statement({ sql, values }) {
  const unbound = [...values];
  const tokens = sql.split(/("(?:[^"]|"")*"|`(?:[^`]|``)*`|'(?:[^']|'')*'|\?|\b[A-Z]{2,}\b(?!\())/);
  const code = tokens.map((token) => {
    if (token === "?" && unbound.length > 0) {
      return html("span", { class: "bound", title: "Sent as a bound value" }, shown(unbound.shift()));
    }
    const lead = token === "AND" ? "\n  " : /^(WHERE|VALUES|SET)$/.test(token) && "\n";
    return /^[A-Z]{2,}$/.test(token) ? html("b", {}, lead, token) : token;
  });
  return html("li", {}, html("code", {}, ...code));
}

/** @param {boolean} refused */
export async function askToken(refused) {
  const input = html("input", { type: "password", required: true, pattern: "\\s*[!-~]+\\s*", "aria-label": "Token" });
  const note = refused ? "That token is not valid, or has expired." : "This service needs a bearer token.";
  return (await ask({ id: "sign-in", title: "Sign in", note, accept: "Sign in" }, input)) ? input.value.trim() : null;
}

export function showShortcuts() {
  const shortcuts = [
    ["Arrows, Page Up, Page Down, Home, End", "Move the cursor"],
    ["Enter, F2, or just type", "Edit the cell"],
    ["Enter, Tab, Esc", "Keep the text, keep it and move on, drop it"],
    ["Shift+Enter", "Start a new line in the text"],
    ["Delete", "Set the cell to null"],
    ["Space", "Expand or collapse the row"],
    ["Alt+N, Insert", "Add a row to this table"],
    ["Alt+M", "Move the row to another parent"],
    ["Ctrl+Delete", "Delete the row"],
    ["Alt+Z", "Take back this row's change"],
    ["Ctrl+Z", "Undo the last edit"],
    ["Ctrl+F", "Filter the rows"],
    ["Ctrl+S", "Review and save"],
  ];
  const rows = shortcuts.map(([keys, effect]) =>
    html(
      "tr",
      {},
      html("td", {}, ...keys.split(", ").map((key) => html(key.startsWith("or") ? "span" : "kbd", {}, key))),
      html("td", {}, effect),
    ),
  );
  return ask({ id: "shortcuts", title: "Keyboard shortcuts", accept: "Close", cancel: false }, html("table", {}, ...rows));
}
