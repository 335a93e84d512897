/** The list of pending changes. */

import { rowName, shown } from "./cells.js";
import { button, html, icon } from "./dom.js";
import { member } from "./exact.js";
import { captionOf } from "./tree.js";

/** @import {Change} from "./api.js" */
/** @import {Tree} from "./tree.js" */

const MOST_LISTED = 200;

/**
 * @param {HTMLElement} list
 * @param {Tree | undefined} tree
 * @param {{reveal: (change: Change) => void, revert: (change: Change) => void}} actions
 */
export function showPending(list, tree, actions) {
  const changes = tree?.changes ?? [];
  const items = changes.slice(0, MOST_LISTED).map((change) => {
    const name = rowName(change.type, change.key);
    const word = { created: "new", deleted: "deleted", modified: change.moved ? "moved" : "edited" }[change.change];
    const row = tree?.changed.get(change);
    const title = html("span", {}, name.replace(/^new /, ""), row && html("small", {}, captionOf(row)));
    const label = `Take back the change to ${name}`;
    return html(
      "li",
      {},
      html(
        "div",
        { class: "change" },
        html("span", { class: `badge ${change.change}` }, word),
        button({ class: "link" }, title, () => actions.reveal(change)),
        button({ class: "tool", title: label, "aria-label": label }, icon("revert"), () => actions.revert(change)),
      ),
      ...Object.entries(change.new).map(([column, value]) => {
        const old = member(change.old, column);
        return html(
          "div",
          { class: "difference" },
          html("span", { class: "column" }, column),
          old !== undefined && html("del", {}, shown(old)),
          html("ins", {}, shown(value)),
        );
      }),
    );
  });
  if (changes.length === 0) {
    items.push(html("li", { class: "hint" }, "Edits wait here until you save them. The database is not touched before that."));
  } else if (changes.length > MOST_LISTED) {
    items.push(html("li", { class: "hint" }, `And ${(changes.length - MOST_LISTED).toLocaleString("en")} more.`));
  }
  list.replaceChildren(...items);
}
